//go:build !linux

package stack

// Where cannot tell outside Linux.
func Where(int) string { return "" }

// FunctionAt cannot tell outside Linux.
func FunctionAt(int, uint64) string { return "" }
