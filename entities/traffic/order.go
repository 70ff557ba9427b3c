package traffic

import (
	"fmt"
	"slices"

	"manetsim/netstack"
	"manetsim/world"
)

// Action is what an Order does.
type Action string

// The actions.
const (
	Start       Action = "start"        // start, or go on after a pause
	Pause       Action = "pause"        // send nothing new until the next start
	Send        Action = "send"         // send one message
	Produce     Action = "produce"      // set the number of segments in a TCP flow's file
	ProduceMore Action = "produce-more" // add segments to it
	Change      Action = "change"       // use new settings
)

// Order is something that a flow does at an exact time. A flow that has stopped ignores it.
type Order struct {
	At       world.Time                      `toml:"at" min:"0s" doc:"The exact time of the order. A time in the past means now"`
	Do       Action                          `toml:"do" selects:"true" required:"true" oneof:"start,pause,send,produce,produce-more,change" doc:"What the flow does. A TCP flow keeps its connection during a pause"`
	Bytes    int                             `toml:"bytes" for:"send" required:"true" min:"1" max:"1e9" doc:"The size of the message"`
	Packets  int                             `toml:"packets" for:"produce,produce-more" required:"true" min:"0" max:"2e9" doc:"For produce, the number of segments in a TCP flow's file. For produce-more, the number that is added to it"`
	Rate     *float64                        `toml:"rate" for:"change" unit:"1/s" min:"1e-9" max:"1e6" doc:"The new rate. The message that is already due keeps its time"`
	Interval *world.Distribution[world.Time] `toml:"interval" for:"change" excludes:"rate" doc:"The new gap between a cbr flow's messages"`
	Size     *world.Distribution[Bytes]      `toml:"size" for:"change" max:"1e6" doc:"The new size of messages, or of an ftp flow's segments"`
	Window   *int                            `toml:"window" for:"change" unit:"segments" min:"1" max:"65535" doc:"The new window of a TCP flow's receiver"`
}

// maxUDPMessageBytes limits what one order hands to UDP, which sends all of it at once.
const maxUDPMessageBytes = 1_000_000

// Validate reports an order that no flow could follow.
func (o *Order) Validate() error {
	if o.Do == Change && o.Rate == nil && o.Interval == nil && o.Size == nil && o.Window == nil {
		return world.BadSetting("do", "change needs a rate, an interval, a size or a window")
	}
	return validateMessages(o.Interval, o.Size)
}

// CheckOrder reports an order that has no meaning for this flow. It is not for new code, because
// loading a level and giving a command both call it.
func (c *Config) CheckOrder(o *Order) *world.SettingError {
	fault := func(key, format string, args ...any) *world.SettingError {
		return &world.SettingError{Key: key, Cause: fmt.Sprintf(format, args...)}
	}
	switch {
	case !slices.Contains([]Action{Start, Pause, Send, Produce, ProduceMore, Change}, o.Do):
		return fault("do", "%q is not an order", o.Do)
	case (o.Do == Produce || o.Do == ProduceMore) && !c.UsesTCP():
		return fault("do", "%s needs a flow over TCP", o.Do)
	case o.Do == Send && o.Bytes > maxUDPMessageBytes && !c.UsesTCP():
		return fault("bytes", "a message over UDP has at most %d bytes", maxUDPMessageBytes)
	case o.Do != Change:
	case o.Window != nil && !c.UsesTCP():
		return fault("window", "needs a flow over TCP")
	case o.Rate != nil && c.Kind == FTP:
		return fault("rate", "an ftp flow has no rate, because it sends as fast as TCP allows")
	case o.Interval != nil && c.Kind != CBR:
		return fault("interval", "only a cbr flow has an interval")
	}
	return nil
}

// change takes the settings of an order, if it has any.
func (c *Config) change(o *Order) {
	if o.Do != Change {
		return
	}
	if o.Rate != nil || o.Interval != nil {
		c.Rate, c.Interval = o.Rate, o.Interval
	}
	c.Size, c.Window = valueOr(o.Size, c.Size), valueOr(o.Window, c.Window)
}

// Give hands an order that has passed CheckOrder to a flow that Add made. It is not for new code.
// Use the command control-flow, which is checked and is kept in replays.
func Give(to netstack.Flow, order Order) {
	f := to.(*flow)
	switch {
	case f.stopped:
	case order.At <= f.from.Now():
		f.applyDueOrders() // those that were set for this instant go first
		f.applyOrder(&order)
	default:
		later := slices.IndexFunc(f.orders, func(o Order) bool { return o.At > order.At })
		if later < 0 {
			later = len(f.orders)
		}
		f.orders = slices.Insert(slices.Clone(f.orders), later, order) // flows of one group share their schedule
		f.scheduleNextOrder()
	}
}

func (f *flow) scheduleNextOrder() {
	if len(f.orders) == 0 {
		return
	}
	if f.orderTimer == nil {
		f.orderTimer = f.from.Network().World().NewTimer(f.applyDueOrders)
	}
	f.orderTimer.At(f.orders[0].At)
}

func (f *flow) applyDueOrders() {
	for len(f.orders) > 0 && f.orders[0].At <= f.from.Now() {
		order := &f.orders[0]
		f.orders = f.orders[1:]
		f.applyOrder(order)
	}
	f.scheduleNextOrder()
}

func (f *flow) applyOrder(o *Order) {
	if f.from.Now() >= f.stop {
		f.Stop()
		return
	}
	switch o.Do {
	case Start:
		f.begin()
	case Pause:
		f.pause()
	case Send:
		f.activate()
		f.sendMessage(o.Bytes)
	case Produce:
		f.activate()
		f.connect().SendUpTo(o.Packets)
	case ProduceMore:
		f.activate()
		f.connect().SendMore(o.Packets)
	case Change:
		f.changeSettings(o)
	}
}

func (f *flow) changeSettings(o *Order) {
	if f.UsesTCP() {
		f.connect() // its segments keep their size when that of the messages changes
	}
	f.Config = new(*f.Config) // flows of one group share their settings
	f.change(o)
	if o.Window != nil {
		f.connection.SetWindow(f.Window)
	}
	if o.Size != nil && f.Kind == FTP {
		f.segmentBytes = f.drawSize()
		f.connection.SetSegmentBytes(f.segmentBytes)
	}
}
