// Command where prints the checker of this tier, for tests that are not written in Go.
//
//	go run ./internal/ectest/where DIR RECORDING
package main

import (
	"fmt"
	"log"
	"os"

	"ecls/internal/ectest"
)

func main() {
	if len(os.Args) != 3 {
		log.Fatal("usage: where DIR RECORDING")
	}
	program, err := ectest.Install(os.Args[1], os.Args[2])
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(program)
}
