package stack

import (
	"encoding/binary"
	"slices"
	"strings"

	"github.com/go-delve/delve/pkg/dwarf/frame"

	"gosh/specs/internal/play/procfs"
	"gosh/specs/internal/play/ptrace"
)

// Where describes the place of a thread that the caller holds with ptrace, as in
// "waitfg (tsh.c:41), called from eval (tsh.c:20)". It is "" if that cannot be told.
func Where(thread int) (place string) {
	const mostShown, mostFrames = 3, 200
	var own []string
	defer func() {
		recover() // the program's file is not to be trusted
		place = strings.Join(own, ", called from ")
	}()
	registers, err := ptrace.Thread(thread).Registers()
	if err != nil {
		return ""
	}
	f, mapped := registers.Frame(), mappingsOf(thread)
	for depth := 0; depth < mostFrames && len(own) < mostShown; depth++ {
		pc := f.PC - uint64(min(depth, 1)) // a return address may belong to the next line
		in, address := mapped.find(pc)
		if in == nil {
			if depth > 0 || !f.LeaveLeaf(word(thread)) { // a call through a bad pointer
				break
			}
			continue
		}
		if name := in.function(address); in.isProgram && isStudents(name) {
			if line := in.line(address); line != "" {
				own = append(own, name+" ("+line+")")
			} else if !in.hasLines() {
				own = append(own, name)
			}
			if name == "main" {
				break
			}
		}
		if !toCaller(&f, in.frames(), address, word(thread)) {
			break
		}
	}
	return ""
}

func isStudents(function string) bool {
	return function != "" && !slices.ContainsFunc([]string{"__", "_start", "_IO_", "_dl_", "std::", "runtime.", "internal/", "syscall.", "golang.org/"}, func(prefix string) bool {
		return strings.HasPrefix(function, prefix)
	})
}

func word(thread int) func(address uint64) uint64 {
	return func(address uint64) uint64 {
		var data [8]byte
		procfs.ReadMemory(thread, address, data[:])
		return binary.LittleEndian.Uint64(data[:])
	}
}

// toCaller steps out of a function. It does not step out of a signal handler.
func toCaller(f *ptrace.Frame, all frame.FrameDescriptionEntries, address uint64, read func(uint64) uint64) bool {
	entry, err := all.FDEForPC(address)
	if err != nil {
		return false
	}
	rules, err := entry.EstablishFrame(address)
	if err != nil || rules.CFA.Rule != frame.RuleCFA {
		return false
	}
	base := f.Registers[rules.CFA.Reg] + uint64(rules.CFA.Offset)
	for register, rule := range rules.Regs {
		if rule.Rule == frame.RuleOffset {
			f.Registers[register] = read(base + uint64(rule.Offset))
		}
	}
	f.PC, f.Registers[ptrace.StackPointer] = f.Registers[rules.RetAddrReg], base
	return f.PC != 0
}

// FunctionAt names the function at an address of a process's own program, or is "".
func FunctionAt(pid int, address uint64) string {
	defer func() { recover() }()
	if in, address := mappingsOf(pid).find(address); in != nil && in.isProgram {
		return in.function(address)
	}
	return ""
}
