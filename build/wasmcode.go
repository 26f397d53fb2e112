package main

import (
	"encoding/binary"
	"slices"
)

// The little of wasm's binary format that segments.go and jumps.go need.
const (
	wasmHeaderSize = 8

	codeSection      = 10
	dataSection      = 11
	dataCountSection = 12

	opBlock    = 0x02
	opLoop     = 0x03
	opIf       = 0x04
	opEnd      = 0x0b
	opBr       = 0x0c
	opBrIf     = 0x0d
	opBrTable  = 0x0e
	opLocalGet = 0x20
	opLocalSet = 0x21
	opI32Const = 0x41

	noResult = 0x40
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

type instruction struct {
	op       byte
	operands []int
	encoded  []byte
}

// instruction reads the next one, unless it is of a kind that Go's compiler did not write when this was written.
func (r *wasmReader) instruction() (next instruction, known bool) {
	start := r.rest
	next.op = r.take(1)[0]
	var numbers int
	switch op := next.op; {
	case op <= 0x01, op == 0x05, op == opEnd, op == 0x0f, op == 0x1a, op == 0x1b, 0x45 <= op && op <= 0xc4:
		// unreachable, nop, else, end, return, drop, select and arithmetic
	case opBlock <= op && op <= opIf, op == opBr, op == opBrIf, op == 0x10, opLocalGet <= op && op <= 0x24, 0x3f <= op && op <= 0x42:
		numbers = 1 // also call, variables, the memory's size and integer constants
	case op == 0x11, 0x28 <= op && op <= 0x3e:
		numbers = 2 // call_indirect, loads and stores
	case op == opBrTable:
		numbers = r.number() + 1
	case op == 0x43: // f32.const
		r.take(4)
	case op == 0x44: // f64.const
		r.take(8)
	case op == 0xfc:
		if numbers, known = prefixedOperands[r.number()]; !known {
			return next, false
		}
	default:
		return next, false
	}
	for range numbers {
		next.operands = append(next.operands, r.number())
	}
	next.encoded = start[:len(start)-len(r.rest)]
	return next, true
}

// prefixedOperands counts the operands of the saturating conversions, memory.copy and memory.fill.
var prefixedOperands = map[int]int{0: 0, 1: 0, 2: 0, 3: 0, 4: 0, 5: 0, 6: 0, 7: 0, 10: 2, 11: 1}

func (i instruction) is(op byte, operand int) bool { return i.op == op && i.operands[0] == operand }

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
