package entities

import (
	"manetsim/internal/override"
	"manetsim/netstack"
	"manetsim/netstack/radio"
	"manetsim/world"
)

// Power is what a node draws in each state of its radio.
type Power struct {
	Send     world.Watts `toml:"send" min:"0" max:"1e6" doc:"The power that a node draws while it is sending at the radio's tx_power"`
	Receive  world.Watts `toml:"receive" min:"0" max:"1e6" doc:"The power while it decodes a broadcast, or a frame that is addressed to it"`
	Overhear world.Watts `toml:"overhear" min:"0" max:"1e6" doc:"The power while it senses any other frame"`
	Idle     world.Watts `toml:"idle" min:"0" max:"1e6" doc:"The power for the rest of the time that the radio is awake"`
	Sleep    world.Watts `toml:"sleep" min:"0" max:"1e6" doc:"The power while the radio sleeps"`

	SendPerWatt float64 `toml:"send_per_watt" min:"0" max:"1000" doc:"A node that sends above or below that tx_power draws this many watts more or less for each watt of difference. An ideal amplifier has 1"`
}

// OwnPower is what a group draws that differs from the level's. What is nil stays as it is.
type OwnPower struct {
	Send        *world.Watts `toml:"send" min:"0" max:"1e6"` // at the group's own transmit power
	Receive     *world.Watts `toml:"receive" min:"0" max:"1e6"`
	Overhear    *world.Watts `toml:"overhear" min:"0" max:"1e6"`
	Idle        *world.Watts `toml:"idle" min:"0" max:"1e6"`
	Sleep       *world.Watts `toml:"sleep" min:"0" max:"1e6"`
	SendPerWatt *float64     `toml:"send_per_watt" min:"0" max:"1000"`
}

// defaultPower is ns-2's for sending and receiving. Only ns-2 lets an idle or sleeping radio cost nothing.
func defaultPower(preset netstack.Preset) Power {
	p := Power{Send: 0.660, Receive: 0.395, Overhear: 0.395, Idle: 0.035, Sleep: 0.001, SendPerWatt: 1}
	if preset == netstack.NS2 {
		p.Idle, p.Sleep = 0, 0
	}
	return p
}

// consumption turns a radio's time into energy.
type consumption struct {
	*Power
	sendsAt      world.Watts // the transmit power at which Send holds
	levelTxPower world.Watts
}

func newConsumption(level *Power, own *OwnPower, levelTxPower, ownTxPower world.Watts) *consumption {
	d := &consumption{level, levelTxPower, levelTxPower}
	if own != nil {
		d.Power = new(*level)
		override.Fields(d.Power, own)
		if own.Send != nil {
			d.sendsAt = ownTxPower
		}
	}
	return d
}

// perWatt is SendPerWatt, but not so large that a weak frame would cost less than nothing.
func (d *consumption) perWatt() float64 { return min(d.SendPerWatt, float64(d.Send/d.sendsAt)) }

// sending returns what a node draws while it radiates some power.
func (d *consumption) sending(txPower world.Watts) world.Watts {
	return d.Send + world.Watts(d.perWatt()*float64(txPower-d.sendsAt))
}

// peak returns the most that a node draws if it radiates no more than some power.
func (d *consumption) peak(txPower world.Watts) world.Watts {
	return max(d.sending(txPower), d.Receive, d.Overhear, d.Idle)
}

// awakeFor returns what a node draws between two readings of its radio's activity, some time apart.
func (d *consumption) awakeFor(span world.Time, before, after radio.Activity) netstack.EnergyUse {
	sending, receiving, overhearing := after.Sending-before.Sending, after.Receiving-before.Receiving, after.Overhearing-before.Overhearing
	return netstack.EnergyUse{
		Send:    d.sending(d.levelTxPower).Over(sending) + world.Joules(d.perWatt()*float64(after.ExtraRadiated-before.ExtraRadiated)),
		Receive: d.Receive.Over(receiving), Overhear: d.Overhear.Over(overhearing), Idle: d.Idle.Over(span - sending - receiving - overhearing),
	}
}
