// Package assets is the look of the app: its colours, fonts and sprites.
//
// It is not for new code: it exists only for the app, and what it draws may change in any release.
// To show something of your own in the app, give your router a netstack.Describer.
package assets

import "github.com/lucasb-eyer/go-colorful"

// Colour is sRGB with straight alpha, each part from 0 to 1.
type Colour struct{ R, G, B, A float32 }

func rgb(hex uint32) Colour {
	return Colour{float32(hex>>16) / 255, float32(hex>>8&0xff) / 255, float32(hex&0xff) / 255, 1}
}

// Fade returns the colour with its opacity multiplied by a share from 0 to 1.
func (c Colour) Fade(share float64) Colour {
	c.A *= float32(min(max(share, 0), 1))
	return c
}

// Mix returns the colour that lies a share of the way to another.
func (c Colour) Mix(to Colour, share float64) Colour {
	s := float32(share)
	return Colour{c.R + (to.R-c.R)*s, c.G + (to.G-c.G)*s, c.B + (to.B-c.B)*s, c.A + (to.A-c.A)*s}
}

func (c Colour) colorful() colorful.Color {
	return colorful.Color{R: float64(c.R), G: float64(c.G), B: float64(c.B)}
}

// Theme is one set of colours.
type Theme struct {
	Void, Ground, Grid         Colour // round the field, the field, and its lines
	Panel, Raised, Hover, Edge Colour
	Text, Muted                Colour
	Accent, OnAccent           Colour
	Good, Warning, Danger      Colour

	Node, NodeEdge, Link, Wall  Colour
	Flood, Reply, Beacon, Shape Colour

	flows  [6]Colour
	energy [33]Colour
}

// Dark returns the theme for a screen.
func Dark() *Theme {
	return &Theme{
		Void: rgb(0x090e17), Ground: rgb(0x0f1826), Grid: rgb(0x182437),
		Panel: rgb(0x141c2b), Raised: rgb(0x1f2a3e), Hover: rgb(0x2c3b56), Edge: rgb(0x2a374e),
		Text: rgb(0xeaf0f9), Muted: rgb(0x9aabc4), Accent: rgb(0x5cb8ff), OnAccent: rgb(0x07121f),
		Good: rgb(0x62dd9a), Warning: rgb(0xffc24d), Danger: rgb(0xff7070),
		Node: rgb(0x25344d), NodeEdge: rgb(0x8ba1c2), Link: rgb(0x6c88b3), Wall: rgb(0xc4b5a0),
		Flood: rgb(0xffc24d), Reply: rgb(0xd0a2ff), Beacon: rgb(0x9fb4d3), Shape: rgb(0xf5e58c),
		flows:  [...]Colour{rgb(0x3fd8ea), rgb(0xff86c2), rgb(0xa5e35b), rgb(0x86a5ff), rgb(0xff9f5e), rgb(0x54e0b0)},
		energy: energyScale(rgb(0xf0434f), rgb(0x7df0a8)),
	}
}

// Light returns the theme for a bright room or for print.
func Light() *Theme {
	return &Theme{
		Void: rgb(0xdde3ec), Ground: rgb(0xfafbfd), Grid: rgb(0xe9edf4),
		Panel: rgb(0xf2f5f9), Raised: rgb(0xe1e7f0), Hover: rgb(0xcfd9e8), Edge: rgb(0xc3cddc),
		Text: rgb(0x141e2e), Muted: rgb(0x4f5f78), Accent: rgb(0x0b63c5), OnAccent: rgb(0xffffff),
		Good: rgb(0x0f7a43), Warning: rgb(0x9c5c00), Danger: rgb(0xc62233),
		Node: rgb(0xffffff), NodeEdge: rgb(0x4d6283), Link: rgb(0x64799b), Wall: rgb(0x6b5842),
		Flood: rgb(0xc97400), Reply: rgb(0x7d35cf), Beacon: rgb(0x5d6f8c), Shape: rgb(0x7d6800),
		flows:  [...]Colour{rgb(0x007f96), rgb(0xc92a80), rgb(0x468200), rgb(0x3a55d6), rgb(0xbf4f0a), rgb(0x00805f)},
		energy: energyScale(rgb(0xb0142b), rgb(0x35b870)),
	}
}

// Flow returns the colour of a flow. Colours repeat after six.
func (t *Theme) Flow(id int) Colour { return t.flows[max(id, 0)%len(t.flows)] }

// Energy returns the colour of a battery that holds a share of its capacity.
func (t *Theme) Energy(share float64) Colour {
	return t.energy[int(min(max(share, 0), 1)*float64(len(t.energy)-1))]
}

// energyScale takes even steps in CIE HCL, so lightness alone tells full from empty.
func energyScale(empty, full Colour) (scale [33]Colour) {
	for i := range scale {
		c := empty.colorful().BlendHcl(full.colorful(), float64(i)/float64(len(scale)-1)).Clamped()
		scale[i] = Colour{float32(c.R), float32(c.G), float32(c.B), 1}
	}
	return scale
}
