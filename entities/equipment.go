package entities

import (
	"cmp"
	"errors"

	"manetsim/netstack"
	"manetsim/netstack/mac"
	"manetsim/netstack/radio"
	"manetsim/world"
)

// Equipment is what the nodes of a group have that differs from the level's tables.
type Equipment struct {
	Radio     *radio.Own             `toml:"radio" doc:"The group's own range, tx_power, receive_threshold, sense_range, sense_threshold, antenna_height or capture_ratio"`
	MAC       *mac.Own               `toml:"mac" doc:"The group's own data_rate, header_bytes, cw_min, cw_max, rts_threshold, short_retry_limit or long_retry_limit"`
	Link      *netstack.OwnLink      `toml:"link" doc:"The group's own value of any key of link"`
	Energy    *OwnPower              `toml:"energy" doc:"The group's own value of any key of energy"`
	Misbehave *netstack.Misbehaviour `toml:"misbehave" expand:"true" doc:"How the nodes misbehave. If you leave it out, they are honest"`

	// Routing is the group's routing table as TOML on one line. Package levels, which knows the
	// protocols, turns it into Router. A nil Router is the level's.
	Routing string `toml:"routing" inline:"true" doc:"The group's own protocol and parameters, with the keys of routing. A group that names a protocol keeps it when the level's protocol is changed"`
	Router  *netstack.Routing
}

func (e *Equipment) check(level netstack.Config) *world.SettingError {
	var radioErr, macErr error
	if e.Radio != nil {
		radioErr = e.Radio.Check(level.Radio)
	}
	if e.MAC != nil {
		macErr = e.MAC.Check(level.MAC)
	}
	return cmp.Or(settingIn("radio", radioErr), settingIn("mac", macErr))
}

// CheckRouting reports a misbehaviour that has no meaning in the group's protocol, given the level's.
// It is not for new code, because loading a level already calls it.
func (e *Equipment) CheckRouting(level netstack.Parameters) error {
	routing := cmp.Or(e.Router, &netstack.Routing{Parameters: level})
	switch m := e.Misbehave; {
	case m == nil || routing.Plays(m.Kind):
	case m.Kind == netstack.BlackHole:
		return world.BadSetting("misbehave.kind", "a black hole has no meaning in this node's protocol, which has no way to claim a false route; a dropper works under every protocol")
	case m.Kind == netstack.Flooder:
		return world.BadSetting("misbehave.kind", "a flooder has no meaning in this node's protocol, which has no way to search for a node that does not exist")
	}
	return nil
}

// settingIn lengthens the path of an error, if there is one.
func settingIn(path string, err error) *world.SettingError {
	if err == nil {
		return nil
	}
	if setting, ok := errors.AsType[*world.SettingError](err); ok {
		return within(path, setting)
	}
	return fault(path, "%v", err)
}
