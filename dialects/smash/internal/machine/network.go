package machine

import (
	"encoding/binary"
	"net"
	"strconv"
	"strings"
)

// Address returns an interface's first IPv4 address and its mask, which are "" if it has none.
func Address(name string) (address, mask string, found bool) {
	device, err := net.InterfaceByName(name)
	if err != nil {
		return "", "", false
	}
	all, _ := device.Addrs()
	for _, each := range all {
		if network, ok := each.(*net.IPNet); ok && network.IP.To4() != nil {
			return network.IP.String(), net.IP(network.Mask).String(), true
		}
	}
	return "", "", true
}

// Gateway returns that of an interface's default route, or "".
func (t Tree) Gateway(name string) string {
	for line := range strings.Lines(t.text("proc/net/route")) {
		const destination, gateway, mask, anywhere = 1, 2, 7, "00000000"
		words := strings.Fields(line)
		if len(words) > mask && words[0] == name && words[destination] == anywhere && words[mask] == anywhere {
			address, _ := strconv.ParseUint(words[gateway], 16, 32)
			return net.IP(binary.NativeEndian.AppendUint32(nil, uint32(address))).String()
		}
	}
	return ""
}

// NameServers lists those of resolv.conf.
func (t Tree) NameServers() []string { return values(t.text("etc/resolv.conf"), "nameserver") }
