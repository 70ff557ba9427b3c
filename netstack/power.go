package netstack

import (
	"fmt"

	"manetsim/netstack/radio"
	"manetsim/world"
)

// Ranges returns how far the level's radio decodes and senses this node's frames, by the path loss alone.
func (n *Node) Ranges() (receive, sense world.Metres) {
	r := n.network.channel.Radio(n.id)
	return r.Range, r.SensedTo
}

// SetRadio changes the node's radio from its next frame on. The change outlasts a restart.
func (n *Node) SetRadio(change radio.Own) error {
	if err := change.Check(n.network.config.Radio); err != nil {
		return err
	}
	n.equip(change)
	return nil
}

func (n *Node) equip(change radio.Own) {
	changed := change.Over(*n.Radio(), n.network.config.Radio)
	if changed != *n.Radio() {
		world.StoreOf[*radio.Radio](n.network.world).Set(n.id, &changed)
		n.network.medium.SetRadio(n.id, &changed)
		n.network.Report(Event{Kind: RadioChanged, Node: n.id})
	}
}

// SetTxPower is SetRadio for the power alone. On a disc, the range follows the square root of the power.
func (n *Node) SetTxPower(power world.Watts) {
	mustBePower(power)
	n.equip(radio.Own{TxPower: &power})
}

func mustBePower(power world.Watts) {
	const most = 1e6
	if !(power > 0 && power <= most) {
		panic(fmt.Sprintf("netstack: a transmit power must be above 0 and at most %g W, not %g", most, power))
	}
}

// SendWithPower is Send at a transmit power for this one message.
func (n *Node) SendWithPower(m Message, to NodeID, ttl int, delay world.Time, power world.Watts) {
	mustBePower(power)
	n.sendDown(n.newControl(m, to, ttl), to, delay, power)
}

// ForwardWithPower is Forward at a transmit power for this one packet, and for its RTS.
func (n *Node) ForwardWithPower(p *Packet, nextHop NodeID, delay world.Time, power world.Watts) {
	mustBePower(power)
	n.sendDown(n.toForward(p), nextHop, delay, power)
}

// ReceivedPower returns the power with which a packet arrived at this node, or was overheard, with
// shadowing and fading. It is 0 for the node's own packet. On a disc it is the power that was sent.
func (n *Node) ReceivedPower(p *Packet) world.Watts {
	if p.signal.Radio == nil || p.signal.Sender == n.id {
		return 0
	}
	return n.network.channel.ReceivedPower(&p.signal, n.id)
}

// Sleep turns the radio off until Wake, as soon as the present call from the stack has returned.
// The router and its timers go on, and what it sends waits in the queue.
func (n *Node) Sleep() { n.switchRadio(true) }

// Wake turns the radio on again.
func (n *Node) Wake() { n.switchRadio(false) }

// Asleep reports whether the radio is asleep.
func (n *Node) Asleep() bool { return n.asleep }

// switchRadio waits a moment, because the MAC may be in the middle of a frame's end.
func (n *Node) switchRadio(asleep bool) {
	n.NewTimer(func() {
		if n.asleep == asleep || !n.alive {
			return
		}
		n.asleep = asleep
		n.network.medium.Switch(n.id, !asleep)
		if asleep {
			n.network.mac.Abandon(n.id)
			n.network.Report(Event{Kind: NodeSlept, Node: n.id})
			return
		}
		n.network.Report(Event{Kind: NodeWoke, Node: n.id})
		if n.sending != nil {
			n.transmit(n.sending)
		}
	}).After(0)
}

// EnergyUse is what a node has drawn in each state of its radio.
type EnergyUse struct {
	Send, Receive, Overhear, Idle, Sleep world.Joules
}

// Total adds up the states.
func (u EnergyUse) Total() world.Joules { return u.Send + u.Receive + u.Overhear + u.Idle + u.Sleep }

// EnergyMeter is Batteries that count the energy of every node, with a battery or without.
// It is not for new code, which should call Node.EnergyUse.
type EnergyMeter interface {
	Use(NodeID) EnergyUse
}

// EnergyUse returns what the node has drawn so far, whether or not it has a battery.
func (n *Node) EnergyUse() EnergyUse {
	if meter, ok := n.network.batteries.(EnergyMeter); ok {
		return meter.Use(n.id)
	}
	return EnergyUse{}
}
