//go:build !linux || !(amd64 || arm64)

package trace

import "errors"

var errPlatform = errors.New("tracing needs Linux on amd64 or arm64")

// StartTracer fails on this platform.
func StartTracer([]string) error { return errPlatform }

// Follow fails on this platform.
func (Session) Follow() error { return errPlatform }
