package main

import "math"

// joinDataSegments rewrites a wasm module so that one segment holds all of its data. Go's linker leaves out every
// run of zeros, and the tens of thousands of segment headers that this takes pack and load worse than the zeros do.
// A module with segments of another kind than the linker's stays as it is.
func joinDataSegments(wasm []byte) []byte {
	understood := true
	joined := rewriteSections(wasm, func(id byte, content []byte) []byte {
		switch id {
		case dataCountSection:
			return []byte{1}
		case dataSection:
			start, data, ok := memoryImage(content)
			understood = ok
			return appendSized(append(appendConstant([]byte{1, 0}, start), opEnd), data)
		}
		return content
	})
	if !understood {
		return wasm
	}
	return joined
}

// memoryImage lays a data section's segments out as they would be in memory, from the lowest address on.
func memoryImage(section []byte) (start int, data []byte, ok bool) {
	segments, start := wasmReader{rest: section}, math.MaxInt
	var memory []byte
	for range segments.number() {
		if segments.number() != 0 || segments.take(1)[0] != opI32Const {
			return 0, nil, false
		}
		address := segments.number()
		if segments.take(1)[0] != opEnd {
			return 0, nil, false
		}
		content := segments.take(segments.number())
		memory = append(memory, make([]byte, max(0, address+len(content)-len(memory)))...)
		copy(memory[address:], content)
		start = min(start, address)
	}
	start = min(start, len(memory))
	return start, memory[start:], true
}
