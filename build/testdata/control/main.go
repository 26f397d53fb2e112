// Command control goes through every way in which Go's wasm leaves a function and comes back to it.
package main

import (
	"encoding/json"
	"fmt"
	"runtime"
	"slices"
	"time"
)

// table has runs of zeros, at which the linker ends a data segment.
var table = [4096]int{0: 1, 100: 2, 4095: 3}

// deep outgrows its stack, which is then moved.
func deep(n int, step func(int) int) int {
	if n == 0 {
		runtime.GC()
		return 0
	}
	switch below := deep(n-1, step); n % 3 {
	case 0:
		return step(below)
	case 1:
		return below + table[n%len(table)]
	default:
		return below ^ n
	}
}

func recovered(index int) (text string) {
	defer func() { text += fmt.Sprint(recover()) }()
	return fmt.Sprint(table[index])
}

func main() {
	results := make(chan int)
	for worker := range 4 {
		go func() {
			time.Sleep(time.Millisecond)
			results <- deep(5000+worker, func(x int) int { return (31*x + worker) % 1000003 })
		}()
	}
	var all []int
	for range 4 {
		all = append(all, <-results)
	}
	slices.Sort(all)
	text, err := json.Marshal(map[string]any{"all": all, "inside": recovered(4095), "outside": recovered(4096)})
	fmt.Println(string(text), err)
}
