// The browser site leaves captures out, because gopacket would add a fifth to its download.
//go:build !browser

package trace

import (
	"encoding/binary"
	"hash/crc32"
	"io"
	"math"
	"net"
	"time"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"

	"manetsim/netstack"
	"manetsim/netstack/mac"
	"manetsim/world"
)

// Pcap writes every frame of a network as one receiver that heard them all would capture it, at
// the time it began. It does not report write errors, so give it a writer that keeps them, such as
// a bufio.Writer.
func Pcap(w io.Writer, network *netstack.Network) {
	const snapshotBytes = 1 << 17 // more than any frame
	c := &capture{file: pcapgo.NewWriterNanos(w), packets: newPacketEncoder()}
	_ = c.file.WriteFileHeader(snapshotBytes, layers.LinkTypeIEEE80211Radio) // see above
	network.Observe(c.packets.noteSegmentSize, netstack.PacketSent)
	network.Observe(c.onFrameSent, netstack.FrameSent)
}

type capture struct {
	file    *pcapgo.Writer
	packets *packetEncoder
	record  []byte
}

func (c *capture) onFrameSent(e *netstack.Event) {
	b := appendRadiotap(c.record[:0], e.Frame.Rate)
	start := len(b)
	b = appendMACHeader(b, e.Frame)
	if e.Packet != nil {
		b = append(b, c.packets.encode(e.Packet)...)
	}
	c.record = binary.LittleEndian.AppendUint32(b, crc32.ChecksumIEEE(b[start:]))
	info := gopacket.CaptureInfo{Timestamp: time.Unix(0, int64(e.At)), CaptureLength: len(c.record), Length: len(c.record)}
	_ = c.file.WritePacket(info, c.record) // see Pcap
}

// appendRadiotap says that the frame ends in its checksum, and gives its rate if the field can hold it.
func appendRadiotap(b []byte, rate mac.Mbps) []byte {
	const endsInChecksum = byte(layers.RadioTapFlagsFCS)
	if halves := float64(2 * rate); halves == math.Trunc(halves) && halves < 128 {
		return append(b, 0, 0, 10, 0, byte(layers.RadioTapPresentFlags|layers.RadioTapPresentRate), 0, 0, 0, endsInChecksum, byte(halves))
	}
	return append(b, 0, 0, 9, 0, byte(layers.RadioTapPresentFlags), 0, 0, 0, endsInChecksum)
}

// appendMACHeader follows IEEE 802.11-1999, 7.2. Gopacket cannot write the short headers of control frames.
func appendMACHeader(b []byte, f *mac.Frame) []byte {
	const longestDuration = 1<<15 - 1 // µs
	kind := [...]layers.Dot11Type{
		mac.Data: layers.Dot11TypeData, mac.RTS: layers.Dot11TypeCtrlRTS, mac.CTS: layers.Dot11TypeCtrlCTS, mac.ACK: layers.Dot11TypeCtrlAck,
	}[f.Kind]
	b = append(b, byte(kind)<<2, flag(f.Retry, byte(layers.Dot11FlagsRetry)))
	b = binary.LittleEndian.AppendUint16(b, uint16(min(f.Reserves/world.Microsecond, longestDuration)))
	b = append(b, macAddress(f.To)...)
	if f.Kind == mac.Data || f.Kind == mac.RTS {
		b = append(b, macAddress(f.From)...)
	}
	if f.Kind == mac.Data {
		b = append(b, 2, 0, 0, 0, 0, 0) // the network's id
		b = binary.LittleEndian.AppendUint16(b, f.Sequence<<4)
	}
	return b
}

// macAddress counts from 02:00:00:00:00:01, which is administered locally.
func macAddress(node netstack.NodeID) net.HardwareAddr {
	if node < 0 {
		return layers.EthernetBroadcast
	}
	return binary.BigEndian.AppendUint32([]byte{2, 0}, uint32(node)+1)
}
