package machine

import (
	"os/user"
	"strconv"
	"strings"
)

// A Process is what /proc tells of one.
type Process struct {
	UID, GID   string  // the real ones
	CPUPercent float64 // over its whole life, as ps has it
	ResidentMB float64
}

// Process takes a pid as it was typed.
func (t Tree) Process(pid string) (p Process, found bool) {
	id, err := strconv.ParseUint(pid, 10, 31)
	folder := "proc/" + strconv.FormatUint(id, 10)
	status, stat := t.text(folder+"/status"), t.text(folder+"/stat")
	// The name, in parentheses, may hold anything. Field 3 follows it.
	fields := strings.Fields(stat[strings.LastIndexByte(stat, ')')+1:])
	const userTime, systemTime, startTime, ticksPerSecond = 14 - 3, 15 - 3, 22 - 3, 100
	if err != nil || status == "" || len(fields) <= startTime {
		return p, false
	}
	p = Process{UID: value(status, "Uid:"), GID: value(status, "Gid:"), ResidentMB: number(value(status, "VmRSS:")) / 1024}
	uptime, _, _ := strings.Cut(t.text("proc/uptime"), " ")
	if age := number(uptime)*ticksPerSecond - number(fields[startTime]); age >= 1 {
		p.CPUPercent = 100 * (number(fields[userTime]) + number(fields[systemTime])) / age
	}
	return p, true
}

func number(text string) float64 {
	n, _ := strconv.ParseFloat(text, 64)
	return n
}

// Owners names its user and group, or gives the number of one that has no name.
func (p Process) Owners() (name, group string) {
	name, group = p.UID, p.GID
	if account, err := user.LookupId(p.UID); err == nil {
		name = account.Username
	}
	if g, err := user.LookupGroupId(p.GID); err == nil {
		group = g.Name
	}
	return name, group
}
