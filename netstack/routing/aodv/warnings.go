package aodv

import (
	"fmt"

	"manetsim/netstack"
)

// Warnings lists the settings that break a MUST of RFC 3561, section 10.
func (p *Parameters) Warnings() []string {
	var warnings []string
	warn := func(format string, values ...any) {
		warnings = append(warnings, fmt.Sprintf(format, values...)+" (RFC 3561, section 10)")
	}
	hellos := p.Hello != HelloOff
	if hellos && p.ActiveRouteTimeout <= p.HelloLifetime() {
		warn("active_route_timeout is %v, but with hellos it must be above allowed_hello_loss times hello_interval, %v",
			p.ActiveRouteTimeout, p.HelloLifetime())
	}
	if least := 2 * p.pathDiscoveryTime(); p.myRouteTimeout() < least && !p.hasNS2Timeouts() {
		warn("my_route_timeout is %v, but it must be at least twice path_discovery_time, %v", p.myRouteTimeout(), least)
	}
	switch period := p.deletePeriod(); {
	case p.KeepInvalid:
	case hellos && period < p.HelloLifetime():
		warn("delete_period is %v, but with hellos it must be at least allowed_hello_loss times hello_interval, %v", period, p.HelloLifetime())
	case p.LinkFeedback != FeedbackOff && period < p.ActiveRouteTimeout:
		warn("delete_period is %v, but with link_feedback it must be at least active_route_timeout, %v", period, p.ActiveRouteTimeout)
	}
	return warnings
}

// hasNS2Timeouts reports whether the two timeouts are ns-2's. They break the rule, but a user who chose
// the ns2 preset wants them, and so gets no warning.
func (p *Parameters) hasNS2Timeouts() bool {
	ns2 := Defaults(netstack.NS2)
	return p.MyRouteTimeout == ns2.MyRouteTimeout && p.PathDiscoveryTime == ns2.PathDiscoveryTime
}
