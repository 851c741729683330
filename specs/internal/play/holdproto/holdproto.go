// Package holdproto is what the helper "hold" and the runner say to each other, a
// JSON object a packet.
package holdproto

// SocketVariable names the runner's socket in the environment. For a shell that
// passes no environment on, it is also at SocketFallback from the case's folder.
const (
	SocketVariable = "GOSH_HOLD"
	SocketFallback = "../hold.sock"
)

// A Report is what a helper sees of itself once it has started. The runner
// takes its pid from the socket, and the rest from /proc when it is asked.
type Report struct {
	Name        string
	Args        []string
	Descriptors []int // those that it inherited
	Group       int   // its process group at its start
}

// An Order is what the runner wants of a helper. The fields act in this order.
type Order struct {
	Say  string // print this line
	Raw  bool   // take the terminal out of canonical mode
	Copy bool   // copy standard input to standard output, up to its end
	Read bool   // copy one line
	Exit *int   // end with this status
}
