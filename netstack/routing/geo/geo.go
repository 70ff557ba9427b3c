// Package geo has four AODV variants that use positions to limit who passes a request on: the two
// schemes of Location-Aided Routing (Ko and Vaidya, 2000) and the two of GeoAODV, all as Cocco (2013)
// built them on AODV. They differ in the shape of the request zone and in how they locate a destination.
package geo

import (
	"manetsim/netstack"
	"manetsim/netstack/routing/aodv"
	"manetsim/world"
)

// Protocols describes the family.
func Protocols() netstack.Protocols {
	return netstack.Protocols{
		{
			Name: "lar-zone", Base: "aodv", Standalone: true,
			About: "Location-Aided Routing: requests stay inside a rectangle around the source and the destination",
			Defaults: func(preset netstack.Preset) netstack.Parameters {
				return &larZone{larParameters: larDefaults(preset), ExpectedZone: oneSecond}
			},
		},
		{
			Name: "lar-distance", Base: "aodv", Standalone: true,
			About: "Location-Aided Routing: each hop must bring a request nearer to the destination",
			Defaults: func(preset netstack.Preset) netstack.Parameters {
				return &larDistance{larParameters: larDefaults(preset), Alpha: 1}
			},
		},
		{
			Name: "geoaodv-static", Base: "aodv", Standalone: true,
			About:    "GeoAODV: requests stay inside a cone from the source towards the last known position of the destination",
			Defaults: func(preset netstack.Preset) netstack.Parameters { return geoDefaults(preset, false) },
		},
		{
			Name: "geoaodv-rotate", Base: "aodv", Standalone: true,
			About:    "GeoAODV with a cone that starts again at each hop",
			Defaults: func(preset netstack.Preset) netstack.Parameters { return geoDefaults(preset, true) },
		},
	}
}

// zoneTTL says how far a request inside a zone may go.
type zoneTTL string

const (
	ringTTL zoneTTL = "ring"
	fullTTL zoneTTL = "full"
)

// parameters are the settings that all four protocols have.
type parameters struct {
	aodv.Parameters
	ZoneTTL zoneTTL `toml:"zone_ttl" oneof:"ring,full" doc:"With ring, the zone and the expanding ring grow together. With full, a request in a zone has the TTL net_diameter"`
}

func defaults(preset netstack.Preset) parameters {
	return parameters{Parameters: aodv.Defaults(preset), ZoneTTL: ringTTL}
}

// scheme is the part in which the four protocols differ.
type scheme interface {
	// angle returns the flooding angle of a round, given the age of the destination's position. At
	// fullCircle or more there is no zone.
	angle(round int, age world.Time) degrees
	// zone returns where the receivers of a request with this header may pass it on.
	zone(h *header) zone
}

// locator is a node's source of other nodes' positions.
type locator interface {
	Locate(netstack.NodeID) (netstack.Fix, bool)
}
