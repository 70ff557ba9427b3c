package replay

import (
	"encoding/binary"
	"errors"

	"manetsim/entities"
	"manetsim/entities/metrics"
	"manetsim/netstack"
	"manetsim/world"
)

// Format is the version of the file format that this program writes, and the newest that it reads.
const Format = 1

// A file is the magic, the version in two bytes, and one zstd frame of sections.
const magic = "manetsim replay\n"

// A section is one of these letters, a length and that many bytes. They come in this order.
const (
	levelSection    = 'L'
	commandsSection = 'C'
	eventsSection   = 'E' // any number
	outcomeSection  = 'R'
)

// These limits bound the memory that reading a file can take.
const (
	maxSectionBytes = 64 << 20
	maxLabelBytes   = 255
	windowBytes     = 1 << 20
	flushBytes      = 64 << 10
)

// outcome is the last section, as JSON.
type outcome struct {
	End world.Time `json:"end"`
	// Figures are the result's scalars by name, so that a later version that has more of them
	// compares only those that were recorded.
	Figures []Figure        `json:"figures"`
	Result  *metrics.Result `json:"result"`
}

// Figure is one number of a result.
type Figure struct {
	Name  string   `json:"name"`
	Value *float64 `json:"value"`
}

func figuresOf(result *metrics.Result) (figures []Figure) {
	for _, s := range result.Scalars() {
		figures = append(figures, Figure{s.Name, s.Value})
	}
	return figures
}

// appendEvent encodes an event. The time before is that of the previous event.
func appendEvent(b []byte, e *Event, before world.Time) []byte {
	b = binary.AppendUvarint(append(b, byte(e.Kind)), uint64(e.At-before))
	if e.Kind == Checkpoint {
		return binary.LittleEndian.AppendUint64(b, e.Fingerprint)
	}
	for _, n := range [...]int64{
		int64(e.Node), int64(e.Class), int64(e.Peer), int64(e.Destination), int64(e.Flow),
		int64(e.Sequence), int64(e.Hops), int64(e.TTL), int64(e.Bytes),
	} {
		b = binary.AppendVarint(b, n)
	}
	return append(append(b, byte(len(e.Label))), e.Label...)
}

var errBadEvent = errors.New("an event cannot be read")

// decodeEvent decodes the event at the start of b. The time before is that of the previous event.
func decodeEvent(b []byte, before world.Time) (e Event, rest []byte, err error) {
	gap, size := binary.Uvarint(b[1:])
	if size <= 0 || gap >= uint64(world.Never-before) {
		return e, nil, errBadEvent
	}
	e.Kind, e.At, b = netstack.EventKind(b[0]), before+world.Time(gap), b[1+size:]
	if e.Kind == Checkpoint {
		if len(b) < 8 {
			return e, nil, errBadEvent
		}
		e.Fingerprint = binary.LittleEndian.Uint64(b)
		return e, b[8:], nil
	}
	var n [9]int64
	for i := range n {
		n[i], size = binary.Varint(b)
		if size <= 0 {
			return e, nil, errBadEvent
		}
		b = b[size:]
	}
	if len(b) == 0 || len(b) <= int(b[0]) {
		return e, nil, errBadEvent
	}
	e.Node, e.Class, e.Peer, e.Destination = netstack.NodeID(n[0]), netstack.Class(n[1]), netstack.NodeID(n[2]), netstack.NodeID(n[3])
	e.Flow, e.Sequence, e.Hops, e.TTL, e.Bytes = netstack.FlowID(n[4]), uint32(n[5]), int(n[6]), int(n[7]), int(n[8])
	end := 1 + int(b[0])
	e.Label = string(b[1:end])
	return e, b[end:], nil
}

// commandList is the commands section, as TOML.
type commandList struct {
	Commands []entities.Command `toml:"commands"`
}
