// Package endtoend has no code: its tests build gosh and use it as its users do.
package endtoend
