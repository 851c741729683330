//go:build linux && (amd64 || arm64)

package hold

// instructions returns the start of the program, as it lies in gosh's own code.
func instructions() *byte
