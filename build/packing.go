package main

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"strconv"
	"strings"
	"sync"
)

// engineSlices is how many workers can unpack the engine at once. Each slice more makes the file a little larger.
const engineSlices = 2

// packEngine writes the slices that site/src/engine/unpack.ts reads, with a space between them.
func packEngine(wasm []byte) string {
	packed := make([]string, engineSlices)
	var packing sync.WaitGroup
	for i := range packed {
		packing.Go(func() {
			xz := inSite("node", "xz.mjs")
			xz.Stdin = bytes.NewReader(wasm[len(wasm)*i/engineSlices : len(wasm)*(i+1)/engineSlices])
			packed[i] = base85(output(xz))
		})
	}
	packing.Wait()
	return strings.Join(packed, " ")
}

// packScript writes the text that site/src/parts/packing.ts reads.
func packScript(script string) string {
	var zipped bytes.Buffer
	writer := must(gzip.NewWriterLevel(&zipped, gzip.BestCompression))
	must(writer.Write([]byte(script)))
	check(writer.Close())
	return base85(zipped.Bytes())
}

// base85 has digits of its own, since those of encoding/ascii85 could end a script element or a string.
func base85(content []byte) string {
	var digits []byte
	for letter := byte('('); len(digits) < 85; letter++ {
		if letter != '<' && letter != '\\' {
			digits = append(digits, letter)
		}
	}
	padding := -len(content) & 3
	text := []byte(strconv.Itoa(padding))
	for rest := append(content, make([]byte, padding)...); len(rest) > 0; rest = rest[4:] {
		word := binary.BigEndian.Uint32(rest)
		for unit := uint32(85 * 85 * 85 * 85); unit > 0; unit /= 85 {
			text = append(text, digits[word/unit%85])
		}
	}
	return string(text)
}
