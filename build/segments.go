package main

import (
	"encoding/binary"
	"errors"
	"math"
	"slices"
)

const (
	wasmHeaderSize   = 8
	dataSection      = 11
	dataCountSection = 12
	i32Const         = 0x41
	endOfExpression  = 0x0b
)

var errUnknownLayout = errors.New("the linker's data segments have a layout that build/segments.go does not know")

// joinDataSegments rewrites a wasm module so that one segment holds all of its data. Go's linker leaves out every
// run of zeros, and the tens of thousands of segment headers that this takes pack and load worse than the zeros do.
func joinDataSegments(wasm []byte) ([]byte, error) {
	joined, sections := slices.Clone(wasm[:wasmHeaderSize]), wasmReader{rest: wasm[wasmHeaderSize:]}
	for len(sections.rest) > 0 {
		id := sections.take(1)[0]
		content := sections.take(sections.number())
		switch id {
		case dataCountSection:
			content = []byte{1}
		case dataSection:
			start, data, err := memoryImage(content)
			if err != nil {
				return nil, err
			}
			content = appendAddress([]byte{1, 0, i32Const}, start)
			content = appendSized(append(content, endOfExpression), data)
		}
		joined = appendSized(append(joined, id), content)
	}
	return joined, nil
}

// memoryImage lays a data section's segments out as they would be in memory, from the lowest address on.
func memoryImage(section []byte) (start int, data []byte, err error) {
	segments, start := wasmReader{rest: section}, math.MaxInt
	var memory []byte
	for range segments.number() {
		if segments.number() != 0 || segments.take(1)[0] != i32Const {
			return 0, nil, errUnknownLayout
		}
		address := segments.number() // signed, which reads the same below 2 GB
		if segments.take(1)[0] != endOfExpression {
			return 0, nil, errUnknownLayout
		}
		content := segments.take(segments.number())
		memory = append(memory, make([]byte, max(0, address+len(content)-len(memory)))...)
		copy(memory[address:], content)
		start = min(start, address)
	}
	start = min(start, len(memory))
	return start, memory[start:], nil
}

type wasmReader struct{ rest []byte }

func (r *wasmReader) take(count int) []byte {
	taken := r.rest[:count]
	r.rest = r.rest[count:]
	return taken
}

func (r *wasmReader) number() int {
	value, size := binary.Uvarint(r.rest)
	r.take(size)
	return int(value)
}

func appendSized(to, content []byte) []byte {
	return append(binary.AppendUvarint(to, uint64(len(content))), content...)
}

// appendAddress writes signed LEB128, in which bit 6 of the last byte is the sign.
func appendAddress(to []byte, address int) []byte {
	for ; address >= 0x40; address >>= 7 {
		to = append(to, byte(address)|0x80)
	}
	return append(to, byte(address))
}
