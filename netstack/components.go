package netstack

import (
	"manetsim/netstack/mac"
	"manetsim/netstack/radio"
	"manetsim/world"
)

// Routing is the component that says which protocol a node runs. Nodes that share one also share its Deployment.
type Routing struct {
	Protocol string // empty for the level's
	// Family is the same for nodes whose protocols understand each other, and empty for those that understand the level's.
	Family     string
	Parameters Parameters
}

// deployed is a Routing at work.
type deployed struct {
	*Routing
	Deployment
	family uint16 // the number of its Family
}

// AddNode gives the next entity, which must have its place in space, a stack that is switched off.
//
// It is built from the entity's components: a *radio.Radio, a *mac.Config, a *LinkConfig, a *Routing
// and a *Misbehaviour. Of the first four, the entity is given the level's wherever it has none.
// It is not for new code, which should give the command that adds nodes.
func (n *Network) AddNode() *Node {
	id := NodeID(len(n.nodes))
	node := &Node{
		id: id, network: n, random: n.world.Stream("routing", int(id)), arpRandom: n.world.Stream("arp", int(id)),
		link: componentOr(n.world, id, &n.config.Link), routing: n.deploy(componentOr(n.world, id, n.deployments[0].Routing)),
	}
	if m := world.StoreOf[*Misbehaviour](n.world).Get(id); m != nil {
		node.misbehaving = &misbehaving{Misbehaviour: *m, random: n.world.Stream("misbehaviour", int(id))}
	}
	n.nodes, n.listeners = append(n.nodes, node), append(n.listeners, listener{})
	n.ownDelays = n.ownDelays || node.link.Delay != n.config.Link.Delay
	n.mixed = n.mixed || node.routing.family != 0 || node.misbehaving != nil
	n.medium.Add(componentOr(n.world, id, n.channel.Level()))
	n.medium.Switch(id, false)
	n.mac.Add(componentOr(n.world, id, &n.config.MAC))
	return node
}

// componentOr returns an entity's component, after giving it the usual one if it had none.
func componentOr[C any](w *world.World, id NodeID, usual *C) *C {
	store := world.StoreOf[*C](w)
	if store.Get(id) == nil {
		store.Set(id, usual)
	}
	return *store.Get(id)
}

// deploy puts a protocol to work, unless it is already.
func (n *Network) deploy(routing *Routing) *deployed {
	if d := n.deployedBy[routing]; d != nil {
		return d
	}
	family, known := n.families[routing.Family]
	if !known {
		family = uint16(len(n.families))
		n.families[routing.Family] = family
	}
	d := &deployed{routing, routing.Parameters.Deploy(n), family}
	n.deployments, n.deployedBy[routing] = append(n.deployments, d), d
	return d
}

// Radio returns the node's radio as it is now. Do not change it.
func (n *Node) Radio() *radio.Radio { return *world.StoreOf[*radio.Radio](n.network.world).Get(n.id) }

// MAC returns the settings of the node's MAC. Do not change them.
func (n *Node) MAC() *mac.Config { return *world.StoreOf[*mac.Config](n.network.world).Get(n.id) }

// Link returns the settings of the node's queue and ARP. Do not change them.
func (n *Node) Link() *LinkConfig { return n.link }

// Routing returns the protocol that the node runs. Do not change it.
func (n *Node) Routing() *Routing { return n.routing.Routing }

// Understands reports whether two nodes' protocols can route together. If they cannot, each ignores
// the other's routing messages and drops its data.
func (n *Node) Understands(other *Node) bool { return n.routing.family == other.routing.family }
