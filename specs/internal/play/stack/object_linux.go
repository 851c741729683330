package stack

import (
	"debug/dwarf"
	"debug/elf"
	"fmt"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/go-delve/delve/pkg/dwarf/frame"
	"github.com/ianlancetaylor/demangle"

	"gosh/specs/internal/play/procfs"
)

// An object is a program or a library. Each part is read when it is first wanted.
type object struct {
	isProgram bool
	segments  []*elf.Prog
	frames    func() frame.FrameDescriptionEntries
	symbols   func() []elf.Symbol
	debug     func() *dwarf.Data
}

const largestSection = 64 << 20

func open(name string, isProgram bool) *object {
	if info, err := os.Stat(name); err != nil || !info.Mode().IsRegular() {
		return nil
	}
	file, err := elf.Open(name) // the collector closes it
	if err != nil || slices.ContainsFunc(file.Sections, func(s *elf.Section) bool { return s.Size > largestSection && s.Type != elf.SHT_NOBITS }) {
		return nil
	}
	return &object{
		isProgram: isProgram, segments: file.Progs,
		symbols: sync.OnceValue(func() []elf.Symbol { symbols, _ := file.Symbols(); return symbols }),
		debug:   sync.OnceValue(func() *dwarf.Data { data, _ := file.DWARF(); return data }),
		frames: sync.OnceValue(func() (all frame.FrameDescriptionEntries) {
			if section := file.Section(".eh_frame"); section != nil {
				data, _ := section.Data()
				all, _ = frame.Parse(data, file.ByteOrder, 0, 8, section.Addr)
			}
			return all.Append(nil) // which sorts them
		}),
	}
}

func (o *object) function(address uint64) string {
	for _, s := range o.symbols() {
		if elf.ST_TYPE(s.Info) == elf.STT_FUNC && s.Value <= address && address < s.Value+s.Size {
			name := regexp.MustCompile(`\.(part|isra|constprop|cold|lto_priv)\b.*`).ReplaceAllString(s.Name, "") // a piece that the compiler made
			return demangle.Filter(name, demangle.NoParams, demangle.NoTemplateParams, demangle.MaxLength(8))
		}
	}
	return ""
}

func (o *object) hasLines() bool { return o.debug() != nil }

// line returns "tsh.c:41", or "". For code from a system header, that is the last
// line before it that is not.
func (o *object) line(address uint64) (place string) {
	if !o.hasLines() {
		return ""
	}
	unit, err := o.debug().Reader().SeekPC(address)
	if err != nil {
		return ""
	}
	lines, _ := o.debug().LineReader(unit)
	var entry dwarf.LineEntry
	for nearest := uint64(0); lines != nil && lines.Next(&entry) == nil; {
		if nearest <= entry.Address && entry.Address <= address && !entry.EndSequence && !strings.HasPrefix(entry.File.Name, "/usr/include/") {
			nearest, place = entry.Address, fmt.Sprintf("%s:%d", path.Base(entry.File.Name), entry.Line)
		}
	}
	return place
}

// mappings are the files in a process's memory.
type mappings struct {
	pid    int
	lines  string
	opened map[string]*object
}

func mappingsOf(pid int) mappings {
	text, _ := os.ReadFile(fmt.Sprintf("/proc/%d/maps", pid))
	return mappings{pid, string(text), map[string]*object{}}
}

// find returns the object at an address in memory, and the address within it.
func (m mappings) find(address uint64) (*object, uint64) {
	for line := range strings.Lines(m.lines) {
		var start, end, offset uint64
		var rights string
		fmt.Sscanf(line, "%x-%x %s %x", &start, &end, &rights, &offset)
		slash := strings.Index(line, "/")
		if address < start || address >= end || slash < 0 {
			continue
		}
		name := strings.TrimSuffix(line[slash:], "\n")
		if m.opened[name] == nil {
			m.opened[name] = open(name, name == procfs.Executable(m.pid))
		}
		if m.opened[name] == nil {
			break
		}
		offset += address - start
		for _, s := range m.opened[name].segments {
			if s.Type == elf.PT_LOAD && s.Off <= offset && offset < s.Off+s.Filesz {
				return m.opened[name], offset - s.Off + s.Vaddr
			}
		}
	}
	return nil, 0
}
