package main

import "slices"

// Go's compiler makes a function resumable by putting its code behind a jump table, and sends every jump there:
//
//	loop  block … block  local.get 0  br_table …  end  (code)  end  (code) …  end
//	a jump:  i32.const target  local.set 0  br (the loop)
//
// A jump forward can leave the target's block directly. That makes the survey of docs/performance.md about 5% faster,
// and ruin.html 0.12 MB smaller. The tests under wasm run the rewritten code too: see runWasm.

const targetLocal = 0

// shortenJumps rewrites the forward jumps in a wasm module's functions.
func shortenJumps(wasm []byte) []byte {
	return rewriteSections(wasm, func(id byte, content []byte) []byte {
		if id != codeSection {
			return content
		}
		functions := wasmReader{rest: content}
		count := functions.number()
		rewritten := appendNumber(nil, count)
		for range count {
			rewritten = appendSized(rewritten, withShortJumps(functions.take(functions.number())))
		}
		return rewritten
	})
}

// withShortJumps leaves alone a function in which the rewrite is not provably the same program: the table must be
// the loop's first step and the only reader of the jumps' targets, and every branch to the loop must set the target first.
func withShortJumps(function []byte) []byte {
	locals, code, known := decodeFunction(function)
	table := slices.IndexFunc(code, func(i instruction) bool { return i.is(opLocalGet, targetLocal) }) + 1
	if !known || table == 0 || code[table].op != opBrTable {
		return function
	}
	loop := table - 2
	for loop >= 0 && code[loop].is(opBlock, noResult) {
		loop--
	}
	if loop < 0 || !code[loop].is(opLoop, noResult) {
		return function
	}

	var open, targets []int // where the enclosing blocks begin, and where those of the table's entries do
	enclosing := func(depth int) int { return open[len(open)-1-depth] }
	open = append(open, -1) // the function's own
	for at, step := range code {
		switch {
		case at == table:
			for _, depth := range step.operands {
				targets = append(targets, enclosing(depth))
			}
			if slices.Contains(targets, loop) {
				return function
			}
		case at > table && step.is(opLocalGet, targetLocal) && !justWritten(code[:at]):
			return function
		case step.op == opLoop && at < loop:
			return function // an outer loop could come to the table again
		case step.op == opBlock, step.op == opLoop, step.op == opIf:
			open = append(open, at)
		case step.op == opEnd:
			open = open[:len(open)-1]
		case step.op == opBr, step.op == opBrIf, step.op == opBrTable:
			if !slices.ContainsFunc(step.operands, func(depth int) bool { return enclosing(depth) == loop }) {
				continue
			}
			if step.op != opBr || code[at-2].op != opI32Const || !code[at-1].is(opLocalSet, targetLocal) {
				return function
			}
			if entry := code[at-2].operands[0]; entry < len(targets) && !isNegative(code[at-2]) {
				if place, ahead := slices.BinarySearch(open, targets[entry]); ahead && targets[entry] > loop {
					code[at-2].encoded = nil
					code[at-1].encoded = nil
					code[at].encoded = appendNumber([]byte{opBr}, len(open)-1-place)
				}
			}
		}
	}
	rewritten := slices.Clone(locals)
	for _, step := range code {
		rewritten = append(rewritten, step.encoded...)
	}
	return rewritten
}

// justWritten is true if the straight code that ends here sets the local. An indirect call borrows it so.
func justWritten(code []instruction) bool {
	for _, step := range slices.Backward(code) {
		if step.op <= opBrTable {
			break
		}
		if step.is(opLocalSet, targetLocal) {
			return true
		}
	}
	return false
}

func isNegative(constant instruction) bool {
	return constant.encoded[len(constant.encoded)-1]&0x40 != 0
}

func decodeFunction(function []byte) (locals []byte, code []instruction, known bool) {
	reader := wasmReader{rest: function}
	for range 2 * reader.number() { // a count and a type for each group
		reader.number()
	}
	locals = function[:len(function)-len(reader.rest)]
	for len(reader.rest) > 0 {
		next, known := reader.instruction()
		if !known {
			return nil, nil, false
		}
		code = append(code, next)
	}
	return locals, code, true
}
