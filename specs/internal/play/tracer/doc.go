// Package tracer follows a tested shell with ptrace, to decide who wins a race.
package tracer
