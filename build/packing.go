package main

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"strconv"
)

// pack gzips the wasm into the base-85 text that site/src/engine/packing.ts reads.
func pack(wasm []byte) string {
	var zipped bytes.Buffer
	writer := must(gzip.NewWriterLevel(&zipped, gzip.BestCompression))
	must(writer.Write(wasm))
	check(writer.Close())
	var digits []byte
	for letter := byte('('); len(digits) < 85; letter++ {
		if letter != '<' && letter != '\\' {
			digits = append(digits, letter)
		}
	}
	padding := -zipped.Len() & 3
	zipped.Write(make([]byte, padding))
	text := []byte(strconv.Itoa(padding))
	for zipped.Len() > 0 {
		word := binary.BigEndian.Uint32(zipped.Next(4))
		for unit := uint32(85 * 85 * 85 * 85); unit > 0; unit /= 85 {
			text = append(text, digits[word/unit%85])
		}
	}
	return string(text)
}
