package tcp

import "manetsim/world"

// Status is a connection's state at one moment. Windows are in segments.
type Status struct {
	Cwnd     float64
	Ssthresh int

	Acked   int // the last segment acknowledged in order; -1 until the SYN is acknowledged
	Next    int // the next to be sent
	Highest int // the highest that has been sent; -1 before the SYN
	Offered int // the first beyond the file

	DuplicateAcks     int
	RTT, SRTT, RTTVar world.Time // the latest sample, its smoothed value and their variation
	Backoff           int        // the factor by which timeouts have lengthened the timer

	DataPackets, DataBytes            int64 // sent, with the SYN and retransmissions
	Retransmitted, RetransmittedBytes int64
	Acks, Timeouts, WindowCuts        int64

	// InOrderBytes is what the receiver has put in order, with the IP and TCP headers.
	InOrderBytes int64
}

// Status returns the connection's state.
func (c *Connection) Status() Status {
	s := &c.sender
	status := s.totals
	status.Cwnd, status.Ssthresh, status.DuplicateAcks = s.window, int(s.ssthresh), s.duplicates
	status.Acked, status.Next, status.Highest, status.Offered = int(s.oldest)-1, int(s.next), int(s.highest)-1, int(s.end)
	status.InOrderBytes = c.receiver.inOrderBytes
	s.rules.describeTimer(&status)
	return status
}

// Watch registers a function that is called after each step of the sender. The function must change nothing.
func (c *Connection) Watch(watcher func(Status)) {
	c.sender.watchers = append(c.sender.watchers, func() { watcher(c.Status()) })
}
