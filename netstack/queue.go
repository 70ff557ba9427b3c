package netstack

import "slices"

// queue is the interface queue: urgent packets leave before ordinary ones.
type queue struct {
	urgent, ordinary []*Packet
	byClass          bool // see Node.QueueByClass
}

func (q *queue) length() int { return len(q.urgent) + len(q.ordinary) }

func (q *queue) add(p *Packet, config *LinkConfig) {
	switch {
	case p.Routed() || config.FIFO || p.Class == ARP && config.NewestControlFirst:
		q.ordinary = append(q.ordinary, p)
	case config.NewestControlFirst:
		q.urgent = slices.Insert(q.urgent, 0, p)
	default:
		q.urgent = append(q.urgent, p)
	}
}

func (q *queue) takeFirst() *Packet {
	list := &q.urgent
	if len(*list) == 0 {
		list = &q.ordinary
	}
	if len(*list) == 0 {
		return nil
	}
	p := (*list)[0]
	*list = slices.Delete(*list, 0, 1)
	return p
}

func (q *queue) takeLast() *Packet {
	if p := takeLast(&q.ordinary); p != nil {
		return p
	}
	return takeLast(&q.urgent)
}

// remove hands over, in order, every packet for a neighbour.
func (q *queue) remove(neighbour NodeID, take func(*Packet)) {
	taken := func(p *Packet) bool {
		if p.To != neighbour {
			return false
		}
		take(p)
		return true
	}
	q.urgent, q.ordinary = slices.DeleteFunc(q.urgent, taken), slices.DeleteFunc(q.ordinary, taken)
}
