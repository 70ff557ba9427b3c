package access

import (
	"manetsim/netstack/internal/medium"
	"manetsim/netstack/mac"
	"manetsim/world"
	"manetsim/world/prefetch"
)

// dcf is the distributed coordination function of IEEE 802.11-1999, 9.2. This file has the frame
// exchanges; contention.go decides when a station may start one, and nav.go keeps the NAV.
type dcf struct {
	mac.Config // the level's; a station has its own for what mac.Own lists
	timing
	world  *world.World
	medium *medium.Medium
	client Client

	stations   []*station
	contenders []contender
	groups     []contentionGroup

	decodedAt      []world.Time // by node: the end of its last frame, kept up only until lastNAVTimeout
	lastNAVTimeout world.Time

	backoffObservers []func(mac.Backoff)
}

// phase is what a station is doing. Only a free station counts down its backoff.
type phase uint8

const (
	free phase = iota
	sending
	starting     // its backoff ends before it can notice the frame that has just begun
	ctsDue       // waiting out SIFS
	dataDue      // likewise
	ackDue       // likewise
	awaitingCTS  // until a timeout
	awaitingData // likewise
	awaitingACK  // likewise
)

type station struct {
	id         world.Entity
	phase      phase
	backingOff bool
	timer      *world.Timer // ends the phase or, while it is free, the wait of sendWhenIdle
	queuedAt   world.Time   // when that wait began
	random     world.Stream
	own        *mac.Config
	ackRate    mac.Mbps // of the ACKs that answer its data
	ackAirtime world.Time
	frame      mac.Frame // on the air, or last sent

	window                int // the contention window
	shortTries, longTries int

	hasPacket bool
	packet    mac.Frame
	delivered bool // stands in for the addressee's cache of sequence numbers (9.2.9)
	abandoned bool // the frame on the air belongs to a packet that is gone

	peer         world.Entity // whom a CTS or ACK is due to
	peerDuration world.Time

	rts *overheardRTS // its last; made on first use
}

func newDCF(w *world.World, air *medium.Medium, config mac.Config, client Client) *dcf {
	if config.EIFSBeyondRange {
		air.GarbleAll()
	}
	return &dcf{Config: config, timing: newTiming(&config), world: w, medium: air, client: client}
}

func (d *dcf) Add(own *mac.Config) {
	id := world.Entity(len(d.stations))
	s := &station{id: id, own: own, window: own.CWMin, random: d.world.Stream("backoff", int(id))}
	s.ackRate = ackRate(own, own.DataRate)
	s.ackAirtime = frameTime(own, replyBytes, s.ackRate)
	s.timer = d.world.NewTimer(func() { d.endPhase(s) })
	d.stations, d.decodedAt = append(d.stations, s), append(d.decodedAt, 0)
	if id%groupSize == 0 {
		d.addGroup()
	}
}

func (d *dcf) Send(from, to world.Entity, bytes int, power world.Watts) {
	s := d.stations[from]
	f := mac.Frame{Kind: mac.Data, Sequence: s.packet.Sequence + 1, From: from, To: to, Bytes: bytes + s.own.HeaderBytes, Rate: d.BasicRate, TxPower: power}
	if to != mac.Broadcast {
		f.Rate, f.Reserves = s.own.DataRate, d.SIFS+s.ackAirtime
	}
	f.Airtime = frameTime(&d.Config, f.Bytes, f.Rate)
	s.packet, s.hasPacket, s.delivered = f, true, false
	switch {
	case s.backingOff:
	case !d.AlwaysBackOff && s.phase == free:
		d.sendWhenIdle(s)
	default:
		d.backOff(s)
	}
}

func (d *dcf) Abandon(node world.Entity) {
	s := d.stations[node]
	d.suspendBackoff(node)
	s.backingOff = false
	s.hasPacket, s.window, s.shortTries, s.longTries = false, s.own.CWMin, 0, 0
	if s.phase == sending {
		s.abandoned = true
		return
	}
	s.phase = free
	s.timer.Stop()
}

func (d *dcf) Prefetch(step int, node world.Entity) {
	switch step {
	case 0:
		prefetch.First(&d.stations[node])
		prefetch.First(&d.contenders[node])
	case 1:
		prefetch.Whole(d.stations[node])
		prefetch.First(d.groups[node/groupSize].timer)
	case 2:
		prefetch.First(d.stations[node].timer)
	}
}

// access starts the exchange for a station's packet, if it has one, now that its backoff is over.
func (d *dcf) access(s *station) {
	s.backingOff = false
	switch {
	case !s.hasPacket:
		s.phase = free
	case d.needsRTS(s):
		d.sendControl(s, mac.RTS, s.packet.To, 2*d.SIFS+d.ctsAirtime+s.packet.Airtime+s.packet.Reserves)
	default:
		d.sendData(s)
	}
}

func (d *dcf) needsRTS(s *station) bool {
	return s.packet.To != mac.Broadcast && s.packet.Bytes > s.own.RTSThreshold
}

func (d *dcf) sendData(s *station) {
	s.frame = s.packet
	s.packet.Retry = true
	d.transmit(s)
}

func (d *dcf) sendControl(s *station, kind mac.Kind, to world.Entity, reserves world.Time) {
	f := &s.frame
	*f = mac.Frame{Kind: kind, From: s.id, To: to, Bytes: replyBytes, Rate: d.BasicRate, Airtime: d.ctsAirtime, Reserves: reserves}
	switch kind {
	case mac.RTS:
		f.Bytes, f.Airtime, f.TxPower = rtsBytes, d.rtsAirtime, s.packet.TxPower
	case mac.ACK:
		f.Rate, f.Airtime = d.stations[to].ackRate, d.stations[to].ackAirtime
	}
	d.transmit(s)
}

func (d *dcf) transmit(s *station) {
	end := d.world.Now() + s.frame.Airtime
	s.enter(sending, end)
	d.freeze(d.medium.Begin(s.id, s.frame.TxPower, end, d.difs-d.SenseTime))
	s.frame.TxPower = d.medium.Signal(s.id).Power()
	d.client.FrameSent(&s.frame)
}

func (s *station) enter(p phase, until world.Time) {
	s.phase = p
	s.timer.At(until)
}

func (d *dcf) endPhase(s *station) {
	switch s.phase {
	case free:
		d.sendIfStillIdle(s)
	case starting:
		d.access(s)
	case sending:
		d.endFrame(s)
	case ctsDue:
		if d.mayAnswer(s.id) {
			d.sendControl(s, mac.CTS, s.peer, s.peerDuration-d.SIFS-d.ctsAirtime)
		} else {
			d.leaveExchange(s)
		}
	case dataDue:
		if !d.SenseInExchange || d.mayAnswer(s.id) {
			d.sendData(s)
		} else {
			d.retry(s)
		}
	case ackDue:
		d.sendControl(s, mac.ACK, s.peer, 0)
	case awaitingData:
		d.leaveExchange(s)
	case awaitingCTS, awaitingACK:
		d.timeOut(s)
	}
}

// mayAnswer is the rule for a CTS (9.2.5.7): the NAV must be clear.
func (d *dcf) mayAnswer(node world.Entity) bool {
	now, carrier := d.world.Now(), d.medium.Carrier(node)
	return d.contenders[node].deferUntil <= now &&
		(!d.SenseInExchange || carrier.BusyUntil <= now) &&
		(!d.EIFSSetsNAV || carrier.GarbledUntil+d.eifs <= now)
}

func (d *dcf) endFrame(s *station) {
	f, now := &s.frame, d.world.Now()
	heard := d.medium.Finish(s.id, f.Rate)
	d.client.FrameEnded(f, heard)
	if collided := d.medium.Collided(); len(collided) > 0 {
		d.client.Collided(f, addressees(f, collided))
	}
	d.noteDecoded(s, heard)
	meant := addressees(f, heard)
	d.medium.CountReceived(meant, f.Airtime)
	if f.To != mac.Broadcast && len(meant) > 0 && !d.receive(d.stations[f.To], f) {
		meant = nil
	}
	if f.Kind == mac.Data && len(meant) > 0 && !s.delivered {
		s.delivered = true
		d.client.Received(s.id, meant)
	}

	// A timeout allows for the longest flight both ways, so it ends after any reply does.
	slack := 2 * d.Propagation
	switch {
	case s.abandoned:
		s.abandoned = false
		d.leaveExchange(s)
	case f.Kind == mac.RTS:
		s.enter(awaitingCTS, now+d.SIFS+d.ctsAirtime+slack)
	case f.Kind == mac.Data && f.To != mac.Broadcast:
		s.enter(awaitingACK, now+f.Reserves+slack)
	case f.Kind == mac.Data:
		d.finishPacket(s, true)
	case f.Kind == mac.CTS && d.CTSWaitsForFrame:
		s.enter(awaitingData, now+f.Reserves-d.SIFS-d.stations[f.To].ackAirtime+slack)
	default:
		d.leaveExchange(s)
	}
}

// receive handles a unicast frame at its addressee and reports whether the station could take it.
func (d *dcf) receive(s *station, f *mac.Frame) bool {
	afterSIFS := d.world.Now() + d.SIFS
	switch {
	case d.AnswerRange != nil && (f.Kind == mac.CTS || f.Kind == mac.ACK) && d.medium.Distance(f.From, f.To) > *d.AnswerRange:
		return false
	case f.Kind == mac.RTS && s.phase == free:
		d.suspendBackoff(s.id)
		s.peer, s.peerDuration = f.From, f.Reserves
		s.enter(ctsDue, afterSIFS)
	case f.Kind == mac.CTS && s.phase == awaitingCTS:
		s.shortTries = 0
		s.enter(dataDue, afterSIFS)
	case f.Kind == mac.Data && (s.phase == free || s.phase >= awaitingCTS):
		if s.phase == awaitingCTS || s.phase == awaitingACK {
			d.timeOut(s) // 9.2.8: any other frame in place of the reply means failure
		}
		d.suspendBackoff(s.id)
		s.peer = f.From
		s.enter(ackDue, afterSIFS)
	case f.Kind == mac.ACK && s.phase == awaitingACK:
		s.timer.Stop()
		d.finishPacket(s, true)
	default:
		return false
	}
	return true
}

// timeOut counts a failed attempt (9.2.5.3).
func (d *dcf) timeOut(s *station) {
	tries, limit := &s.shortTries, s.own.ShortRetryLimit
	if s.phase == awaitingACK && d.needsRTS(s) {
		tries, limit = &s.longTries, s.own.LongRetryLimit
	}
	*tries++
	if *tries >= limit {
		d.client.GaveUp(&s.frame)
		d.finishPacket(s, false)
	} else {
		d.retry(s)
	}
}

func (d *dcf) retry(s *station) {
	s.window = min(2*s.window+1, s.own.CWMax)
	d.backOff(s)
	d.leaveExchange(s)
}

// finishPacket ends with a backoff whether or not another packet waits (9.2.5.2).
func (d *dcf) finishPacket(s *station, succeeded bool) {
	s.hasPacket, s.window, s.shortTries, s.longTries = false, s.own.CWMin, 0, 0
	d.backOff(s)
	d.leaveExchange(s)
	d.client.Finished(s.id, succeeded)
}
