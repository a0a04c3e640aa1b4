// Reads a JSON list of Go files, and prints the nanoseconds that parsing them takes, or the first error.
package main

import (
	"encoding/json"
	"fmt"
	"go/parser"
	"go/token"
	"os"
	"time"
)

func main() {
	var texts []string
	check(json.NewDecoder(os.Stdin).Decode(&texts))
	var files [][]byte
	for _, text := range texts {
		files = append(files, []byte(text))
	}
	// The first pass warms the heap and the caches.
	pass(files)
	fmt.Print(pass(files).Nanoseconds())
}

func pass(files [][]byte) time.Duration {
	start := time.Now()
	for _, file := range files {
		_, err := parser.ParseFile(token.NewFileSet(), "", file, parser.SkipObjectResolution)
		check(err)
	}
	return time.Since(start)
}

func check(err error) {
	if err != nil {
		fmt.Print(err)
		os.Exit(1)
	}
}
