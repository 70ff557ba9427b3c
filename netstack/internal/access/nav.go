package access

import (
	"manetsim/netstack/mac"
	"manetsim/world"
)

// noteDecoded sets the NAV of those who overheard a station's frame (9.2.5.4), and ends any EIFS
// that they were waiting out (9.2.3.4).
func (d *dcf) noteDecoded(s *station, heard []world.Entity) {
	f, now := &s.frame, d.world.Now()
	if f.Reserves > 0 {
		contenders, until := d.contenders, now+f.Reserves
		for _, node := range heard {
			if node != f.To {
				contenders[node].deferUntil = max(contenders[node].deferUntil, until)
			}
		}
	}
	if now <= d.lastNAVTimeout {
		for _, node := range heard {
			d.decodedAt[node] = now
		}
	}
	if f.Kind == mac.RTS && !d.NAVOutlastsRTS {
		d.startNAVTimeout(s, heard)
	}
	if d.EIFSSetsNAV {
		return
	}
	for _, node := range heard {
		if garbledUntil := d.medium.Carrier(node).GarbledUntil; now < garbledUntil+d.eifs && garbledUntil <= now {
			d.medium.ForgetGarbled(node)
			d.rescheduleBackoff(node)
		}
	}
}

// rescheduleBackoff is called when a station may count down sooner than its group's timer expects.
func (d *dcf) rescheduleBackoff(node world.Entity) {
	if d.medium.Watched(node) {
		d.groups[node/groupSize].timer.NoLaterThan(d.backoffEnd(node))
	}
}

// overheardRTS is an RTS whose hearers wait to see whether its exchange takes place.
type overheardRTS struct {
	hearers       []world.Entity
	end, reserves world.Time
	timeout       *world.Timer
}

// startNAVTimeout waits long enough for a CTS and for the beginning of the data (802.11-2016, 10.3.2.4).
func (d *dcf) startNAVTimeout(s *station, heard []world.Entity) {
	if s.rts == nil {
		s.rts = &overheardRTS{}
		s.rts.timeout = d.world.NewTimer(func() { d.resetNAVs(s.rts) })
	}
	s.rts.hearers, s.rts.end, s.rts.reserves = append(s.rts.hearers[:0], heard...), d.world.Now(), s.frame.Reserves
	s.rts.timeout.After(2*d.SIFS + d.ctsAirtime + d.Preamble + 2*d.Slot)
	d.lastNAVTimeout = max(d.lastNAVTimeout, s.rts.timeout.Due())
}

// resetNAVs frees those whose NAV still rests on an RTS, and who have begun to receive nothing since.
func (d *dcf) resetNAVs(rts *overheardRTS) {
	now := d.world.Now()
	for _, node := range rts.hearers {
		received := max(d.decodedAt[node], d.medium.Carrier(node).GarbledUntil) > rts.end ||
			d.medium.ReceivingSince(node)+d.Preamble <= now
		if c := &d.contenders[node]; c.deferUntil == rts.end+rts.reserves && c.deferUntil > now && !received {
			c.deferUntil = now
			d.rescheduleBackoff(node)
		}
	}
}
