package ui

import (
	"slices"

	"manetsim/hud/internal/field"
)

// protocolMenu changes the protocol of either side.
type protocolMenu struct{ *shared }

func (pm *protocolMenu) protocolAbouts() (abouts []string) {
	for _, p := range pm.protocols {
		abouts = append(abouts, p.About)
	}
	return abouts
}

func (pm *protocolMenu) pickProtocol() action {
	act := action{name: "Change the protocol", keys: keys("p")}
	act.do = func() {
		all, names := pm.protocols.Names(), pm.session.Protocols()
		pm.menu(pm.controls[act.name], act.keys[0], all, pm.protocolAbouts(), slices.Index(all, names[0]), func(i int) {
			pm.setProtocols(append([]string{all[i]}, names[1:]...))
		})
	}
	return act
}

func (pm *protocolMenu) pickSecondProtocol() action {
	act := action{name: "Compare with another protocol", keys: keys("c")}
	act.do = func() {
		all, names, current := append([]string{"No comparison"}, pm.protocols.Names()...), pm.session.Protocols(), 0
		if len(names) > 1 {
			current = slices.Index(all, names[1])
		}
		pm.menu(pm.controls[act.name], act.keys[0], all, append([]string{"Show only one protocol"}, pm.protocolAbouts()...), current, func(i int) {
			names = names[:1]
			if i > 0 {
				names = append(names, all[i])
			}
			pm.setProtocols(names)
		})
	}
	return act
}

func (pm *protocolMenu) setProtocols(names []string) {
	if slices.Equal(names, pm.session.Protocols()) {
		return
	}
	if err := pm.session.SetProtocols(names); err != nil {
		pm.showError("The level cannot run with this protocol", err)
		return
	}
	if pm.selected.Kind == field.Packet {
		pm.selected = field.FlowThing(pm.selected.Flow)
	}
	pm.showPanel = len(names) == 1 || pm.selected.Kind != field.Nothing
}
