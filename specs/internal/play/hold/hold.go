// Package hold is ./hold, the job that a case has a shell start, and what a warden
// says to it.
//
// It is a program of its own, a few dozen instructions long, that makes the
// system calls which it is sent. A Go program would take ten times as long to
// start, count as five processes, and change the signal state that it inherited,
// which is what many cases are about.
package hold

import (
	"encoding/binary"
	"errors"
	"runtime"
	"unsafe"
)

// The program's memory. Its file is mapped twice: as code, and as data.
const (
	codeAddress   = 0x400000
	dataAddress   = 0x800000
	socketOffset  = 0x100 // of a sockaddr_un, in the file
	socketSize    = 110
	codeOffset    = 0x200
	codeSize      = 0x400 // more than enough
	socketAddress = dataAddress + socketOffset
	packetAddress = dataAddress + 0x1000
	packetSize    = 64 << 10
)

// Program returns the executable, which reports to the socket at that path.
func Program(socket string) ([]byte, error) {
	machine, known := map[string]uint16{"amd64": 62, "arm64": 183}[runtime.GOARCH]
	if !known {
		return nil, errors.New("testing a shell needs an amd64 or arm64 processor")
	}
	// These are debug/elf's Header64 and Prog64, less what is not used.
	type header struct {
		ident                                 [16]byte
		kind, machine                         uint16
		version                               uint32
		entry, segments, _                    uint64
		_                                     uint32
		size, segmentSize, segmentCount, _, _ uint16
		_                                     uint16
	}
	type segment struct {
		kind, flags                                uint32
		_, address, _, fileSize, memorySize, align uint64
	}
	const executable, load, stack, r, w, x, size = 2, 1, 0x6474e551, 4, 2, 1, codeOffset + codeSize
	file := make([]byte, size)
	n, _ := binary.Encode(file, binary.LittleEndian, header{
		ident: [16]byte{0x7f, 'E', 'L', 'F', 2, 1, 1}, kind: executable, machine: machine, version: 1,
		entry: codeAddress + codeOffset, segments: 64, size: 64, segmentSize: 56, segmentCount: 3,
	})
	binary.Encode(file[n:], binary.LittleEndian, [...]segment{
		{kind: load, flags: r | x, address: codeAddress, fileSize: size, memorySize: size, align: 1 << 16},
		{kind: load, flags: r | w, address: dataAddress, fileSize: size, memorySize: packetAddress + packetSize - dataAddress, align: 1 << 16},
		{kind: stack, flags: r | w},
	})
	file[socketOffset] = 1 // AF_UNIX
	copy(file[socketOffset+2:socketOffset+socketSize-1], socket)
	copy(file[codeOffset:], unsafe.Slice(instructions(), codeSize))
	return file, nil
}
