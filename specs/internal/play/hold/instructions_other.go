//go:build !linux || !(amd64 || arm64)

package hold

func instructions() *byte { return &make([]byte, codeSize)[0] }
