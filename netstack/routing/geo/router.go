package geo

import (
	"slices"

	"manetsim/netstack"
	"manetsim/netstack/routing/aodv"
	"manetsim/world"
)

// router is what one node of any of the four protocols adds to AODV.
type router struct {
	node      *netstack.Node
	params    *parameters
	scheme    scheme
	positions locator

	searches       []request // the latest round of each discovery under way
	ended, relayed request   // the last of each, kept only to be shown
}

// request is a request that this node has sent.
type request struct {
	*header
	target netstack.NodeID
	at     world.Time
}

// expectedZoneScheme is a scheme whose requests say how far the destination may have moved.
type expectedZoneScheme interface {
	radius(f netstack.Fix, now world.Time) world.Metres
}

func (r *router) hooks() aodv.Hooks {
	return aodv.Hooks{Attempt: r.setZone, DiscoveryEnded: r.end, Relay: r.relay, SendReply: r.addPosition, Describe: r.describe}
}

// setZone chooses the zone for a round of this node's discovery. After one flood, all later rounds are
// floods too. Only floods use up AODV's retries, so a discovery fails only where AODV's would.
func (r *router) setZone(a *aodv.Attempt) {
	self, now := r.node.Position(), r.node.Now()
	before, retrying := r.takeSearch(a.Key.Destination)
	f, located := r.positions.Locate(a.Key.Destination)
	h := &header{origin: self, previous: self, destination: f.Position, located: located, angle: fullCircle}
	if located && (!retrying || before.limited()) {
		h.angle = min(r.scheme.angle(a.Round, now-f.At), fullCircle)
	}
	if e, expects := r.scheme.(expectedZoneScheme); expects {
		h.hasRadius, h.radius = true, e.radius(f, now)
	}
	if h.limited() {
		a.Free = true
		if r.params.ZoneTTL == fullTTL {
			a.TTL = r.params.NetDiameter
		}
	}
	a.Request.Extension = h
	r.searches = append(r.searches, request{h, a.Key.Destination, now})

	switch {
	case !retrying && h.limited():
		r.node.Count("zone_searches")
	case !retrying:
		r.node.Count("blind_searches")
	case h.limited():
		r.node.Count("zone_widenings")
	case before.limited():
		r.node.Count("zone_fallbacks")
	}
}

func (r *router) end(key aodv.Key, _ bool) {
	if search, sent := r.takeSearch(key.Destination); sent {
		r.ended = search
	}
}

func (r *router) takeSearch(target netstack.NodeID) (search request, found bool) {
	i := slices.IndexFunc(r.searches, func(s request) bool { return s.target == target })
	if i < 0 {
		return request{}, false
	}
	search = r.searches[i]
	r.searches = slices.Delete(r.searches, i, i+1)
	return search, true
}

// relay is the zone test. It comes after AODV's own rules, so a node outside the zone still makes
// the reverse route, still replies if it can, and treats later copies as duplicates.
func (r *router) relay(in *aodv.Incoming, out *aodv.Request) bool {
	h, self := in.Extension.(*header), r.node.Position()
	if h.limited() && !r.scheme.zone(h).contains(self) {
		return false
	}
	passed := new(*h)
	passed.previous, out.Extension = self, passed
	r.relayed = request{passed, in.Destination, r.node.Now()}
	return true
}

// addPosition adds the destination's position to a reply that this node makes.
func (r *router) addPosition(out *aodv.Reply) {
	switch {
	case out.Extension != nil: // the reply is only being passed on
	case out.Destination == r.node.ID():
		out.Extension = &replyHeader{position: r.node.Position(), known: true}
	default:
		f, known := r.positions.Locate(out.Destination)
		out.Extension = &replyHeader{position: f.Position, known: known}
	}
}
