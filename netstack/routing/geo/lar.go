package geo

import (
	"manetsim/netstack"
	"manetsim/world"
)

// larParameters are the settings of both LAR schemes.
type larParameters struct {
	parameters
	UpdatePeriod world.Time `toml:"update_period" min:"1ms" max:"1000000s" doc:"How often a node tells the position service where it is"`
}

func larDefaults(preset netstack.Preset) larParameters {
	return larParameters{parameters: defaults(preset), UpdatePeriod: world.Second}
}

// angle gives LAR one round in its zone. The zone has no angle, so any value below fullCircle serves.
func (*larParameters) angle(round int, _ world.Time) degrees {
	if round == 0 {
		return 0
	}
	return fullCircle
}

// radiusRule says for how long a destination is taken to have moved since its last fix.
type radiusRule string

const (
	oneSecond radiusRule = "one-second"
	sinceFix  radiusRule = "since-fix"
)

type larZone struct {
	larParameters
	ExpectedZone radiusRule `toml:"expected_zone" oneof:"one-second,since-fix" doc:"With one-second, the radius of the expected zone is the destination's speed times one second, as in Cocco's code. With since-fix, it is the speed times the age of the position, as in Ko and Vaidya's paper"`
}

func (p *larZone) Deploy(*netstack.Network) netstack.Deployment {
	return p.deployWithService(p, p.UpdatePeriod)
}

func (*larZone) zone(h *header) zone { return rectangleAround(h.origin, h.destination, h.radius) }

// radius implements expectedZoneScheme.
func (p *larZone) radius(f netstack.Fix, now world.Time) world.Metres {
	moving := world.Second
	if p.ExpectedZone == sinceFix {
		moving = now - f.At
	}
	return world.Metres(float64(f.Speed) * moving.Seconds())
}

type larDistance struct {
	larParameters
	Alpha float64      `toml:"alpha" min:"0" max:"1000" doc:"A node passes a request on if it is no further from the destination than alpha times the previous hop's distance, plus beta"`
	Beta  world.Metres `toml:"beta" min:"-1e7" max:"1e7" doc:"The distance that is added in the rule of alpha. Above 0, a request may move away from the destination by this much. Below 0, each hop must bring it this much nearer"`
}

func (p *larDistance) Deploy(*netstack.Network) netstack.Deployment {
	return p.deployWithService(p, p.UpdatePeriod)
}

func (p *larDistance) zone(h *header) zone {
	return disc{h.destination, world.Metres(p.Alpha*float64(h.previous.Distance(h.destination))) + p.Beta}
}
