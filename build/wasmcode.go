package main

import (
	"encoding/binary"
	"slices"
)

// The little of wasm's binary format that segments.go needs.
const (
	wasmHeaderSize = 8

	dataSection      = 11
	dataCountSection = 12

	opEnd      = 0x0b
	opI32Const = 0x41
)

// rewriteSections returns the module with each section's content as rewrite gives it.
func rewriteSections(wasm []byte, rewrite func(id byte, content []byte) []byte) []byte {
	rewritten, sections := slices.Clone(wasm[:wasmHeaderSize]), wasmReader{rest: wasm[wasmHeaderSize:]}
	for len(sections.rest) > 0 {
		id := sections.take(1)[0]
		rewritten = appendSized(append(rewritten, id), rewrite(id, sections.take(sections.number())))
	}
	return rewritten
}

type wasmReader struct{ rest []byte }

func (r *wasmReader) take(count int) []byte {
	taken := r.rest[:count]
	r.rest = r.rest[count:]
	return taken
}

// number reads LEB128 as unsigned. A signed number that is not negative reads the same.
func (r *wasmReader) number() (value int) {
	for shift := 0; ; shift += 7 {
		next := r.take(1)[0]
		value |= int(next&0x7f) << shift
		if next < 0x80 {
			return value
		}
	}
}

func appendNumber(to []byte, number int) []byte { return binary.AppendUvarint(to, uint64(number)) }

func appendSized(to, content []byte) []byte {
	return append(appendNumber(to, len(content)), content...)
}

// appendConstant writes an i32.const. Its LEB128 is signed: bit 6 of the last byte is the sign.
func appendConstant(to []byte, value int) []byte {
	for to = append(to, opI32Const); value >= 0x40; value >>= 7 {
		to = append(to, byte(value)|0x80)
	}
	return append(to, byte(value))
}
