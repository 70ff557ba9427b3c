package foreign

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"manetsim/entities"
	"manetsim/entities/traffic"
	"manetsim/levels/document"
	"manetsim/levels/internal/ns2"
	"manetsim/netstack"
	"manetsim/world"
)

// object is an agent or an application that a file has made. Its orders wait for the end of the
// file, because lines may be in any order.
type object struct {
	*ns2.Object
	name          string
	starts, stops []world.Time
	orders        []timedOrder // send, produce and producemore
}

type timedOrder struct {
	traffic.Order
	origin document.Origin
}

// Origin implements ns2.Reporter.
func (s *script) Origin() document.Origin { return s.origin }

// Warn implements ns2.Reporter.
func (s *script) Warn(origin document.Origin, format string, args ...any) {
	s.flowWarnings.add(origin, format, args...)
}

// class finds a class of agents or applications, in any letter case.
func (s *script) class(name string) (*ns2.Class, error) {
	for _, c := range s.model.Classes() {
		if strings.EqualFold(c.Name, name) && c.Role != ns2.NodePart && (c.Is("Agent") || c.Is("Application")) {
			return c, nil
		}
	}
	return nil, fmt.Errorf("%.60s is not supported in a traffic file; only UDP and TCP agents and their applications are supported", name)
}

func (s *script) newObject(className string) (*object, error) {
	c, err := s.class(className)
	if err != nil {
		return nil, err
	}
	o := &object{Object: c.New()}
	if o.IsApplication() {
		if len(s.applications) == entities.MaxFlows {
			return nil, ns2.ErrTooManyFlows
		}
		s.applications = append(s.applications, o)
	}
	return o, nil
}

// find prefers a name as it is written, and then tries it in any letter case.
func (s *script) find(word string) (*object, error) {
	name, err := s.fillIndex(strings.TrimPrefix(word, "$"))
	o := cmp.Or(s.objects[name], s.objects[anyCase(name)])
	if err == nil && o == nil {
		err = unsetError(word)
	}
	return o, err
}

// anyCase returns the key under which a name is found in any letter case. The line break keeps it apart from real names.
func anyCase(name string) string { return "\n" + strings.ToLower(name) }

func (s *script) node(word string) (*ns2.Node, error) {
	id, err := s.nodeID(word, nodeName)
	return ns2.NodeByNumber(netstack.NodeID(id)), err
}

// create reads `set NAME [CALL]`.
func (s *script) create(name string, call statement) (err error) {
	var o *object
	switch {
	case call.is("new", "_"):
		o, err = s.newObject(call[1])
	case call.is("_", "attach-source", "_"), call.is("_", "attach-app", "_"):
		o, err = s.attachNew(call[0], "Application/"+call[2])
	case call.is("$ns_", "create-connection", "_", "_", "_", "_", "_"):
		o, err = s.createConnection(call[2:])
	default:
		err = fmt.Errorf("[%.60s] is Tcl code, which is not run; write its value in its place", strings.Join(call, " "))
	}
	if err == nil {
		o.name, s.objects[name], s.objects[anyCase(name)] = name, o, o
	}
	return err
}

func (s *script) attachNew(agentName, className string) (*object, error) {
	agent, err := s.find(agentName)
	if err != nil {
		return nil, err
	}
	app, err := s.newObject(className)
	if err != nil {
		return nil, err
	}
	return app, app.AttachTo(agent.Object)
}

// createConnection takes SOURCE-CLASS NODE SINK-CLASS NODE FLOW-ID and returns the source.
func (s *script) createConnection(words statement) (*object, error) {
	from, errFrom := s.node(words[1])
	to, errTo := s.node(words[3])
	if err := cmp.Or(errFrom, errTo); err != nil {
		return nil, err
	}
	id, err := s.value(words[4])
	if err != nil {
		return nil, err
	}
	source, errSource := s.newObject("Agent/" + words[0])
	sink, errSink := s.newObject("Agent/" + words[2])
	if err := cmp.Or(errSource, errSink); err != nil {
		return nil, err
	}
	return source, cmp.Or(s.set(source, "fid_", id), from.Attach(source.Object), to.Attach(sink.Object), s.connect(source, sink))
}

// connection waits for the end of the file, when both of its agents are on their nodes.
type connection struct {
	a, b   *object
	origin document.Origin
}

func (s *script) connect(a, b *object) error {
	s.connections = append(s.connections, connection{a, b, s.origin})
	return nil
}

// configure reads the commands that join agents and applications and set their variables.
func (s *script) configure(words statement) error {
	switch {
	case words.is("$ns_", "attach-agent", "_", "_"):
		return s.attach(words[2], words[3])
	case words.is("_", "attach", "_") && nodeName.MatchString(words[0]):
		return s.attach(words[0], words[2])
	case words.is("$ns_", "connect", "_", "_"):
		return s.link(words[2], words[3], s.connect)
	case words.is("_", "attach-agent", "_"):
		return s.link(words[0], words[2], func(app, agent *object) error { return app.AttachTo(agent.Object) })
	case words.is("_", "set", "_", "_") && strings.HasPrefix(words[0], "$"):
		o, errObject := s.find(words[0])
		value, errValue := s.value(words[3])
		if err := cmp.Or(errObject, errValue); err != nil {
			return err
		}
		return s.set(o, words[2], value)
	case words.is("_", "set", "_", "_"):
		return s.setDefault(words[0], words[2], words[3])
	case words.is("_", "start"):
		return s.orderApplication(0, words)
	}
	return words.notUnderstood()
}

func (s *script) attach(nodeWord, agentName string) error {
	agent, err := s.find(agentName)
	if err != nil {
		return err
	}
	node, err := s.node(nodeWord)
	if err != nil {
		return err
	}
	return node.Attach(agent.Object)
}

func (s *script) link(first, second string, join func(a, b *object) error) error {
	a, errA := s.find(first)
	b, errB := s.find(second)
	if err := cmp.Or(errA, errB); err != nil {
		return err
	}
	return join(a, b)
}

// spelling returns ns-2's name for a variable that is written in any case, with any underscores.
func spelling(c *ns2.Class, written string) string {
	names := []string{"interval_", "class_"} // which stand for others
	for _, v := range c.Variables() {
		names = append(names, v.Name)
	}
	if i := slices.IndexFunc(names, func(name string) bool { return ns2.NormalizeName(name) == ns2.NormalizeName(written) }); i >= 0 {
		return names[i]
	}
	return written
}

func (s *script) set(o *object, name, text string) error {
	v := o.Variable(name)
	if v == nil {
		v = o.Variable(spelling(o.Class, name))
	}
	if v == nil {
		s.warnOfUnboundVariable(o.Class, name)
		return nil
	}
	value, err := s.readSetting(v, text)
	if err != nil {
		return err
	}
	if v.Name == "ssthresh_" {
		s.givenSsthresh[o.Object] = true
	}
	return o.Set(v, value)
}

func (s *script) setDefault(className, name, word string) error {
	c, errClass := s.class(className)
	text, errValue := s.value(word)
	if err := cmp.Or(errClass, errValue); err != nil {
		return err
	}
	v := c.Variable(spelling(c, name))
	if v == nil {
		s.warnOfUnboundVariable(c, name)
		return nil
	}
	value, err := s.readSetting(v, text)
	c.SetDefault(v.Name, value)
	return err
}

func (s *script) warnOfUnboundVariable(c *ns2.Class, name string) {
	if ns2.NormalizeName(name) != "type" { // a label for nam
		s.Warn(s.origin, "as in ns-2, %.40s of %s has no effect", name, c.Name)
	}
}

var settingLimits = map[string]quantity{"packetSize_": packetSize, "maxpkts_": packets, "maxcwnd_": packets, "window_": window, "windowInit_": window}

// readSetting knows more units than ns-2 does, and refuses what ns-2 would silently misread.
func (s *script) readSetting(v *ns2.Variable, text string) (float64, error) {
	if q, limited := settingLimits[v.Name]; limited {
		n, err := q.readWhole(text)
		return float64(n), err
	}
	value, plain := v.Kind.Read(text)
	switch word := strings.ToLower(text); {
	case v.Name == "interval_":
		return interval.read(text)
	case v.Name == "rate_":
		rate, inBytes, err := readBitRate(text)
		if inBytes {
			s.Warn(s.origin, "as in ns-2, the capital B of %s means bytes, which makes %.8g bits a second", text, rate)
		}
		return rate, err
	case v.Name == "random_" && slices.Contains([]string{"true", "on", "yes"}, word):
		s.Warn(s.origin, "as in ns-2, random_ %s counts as 0; write 1 for random gaps", text)
	case v.Name == "random_" && slices.Contains([]string{"off", "no", "null"}, word), v.Name == "fid_": // a colour's name is 0
	case !plain:
		return 0, fmt.Errorf("%.40q is not a valid value of %s", text, v.Name)
	}
	return value, nil
}

// orderApplication reads what a file tells an application to do at a time.
func (s *script) orderApplication(at world.Time, order statement) error {
	hasCount := order.is("_", "produce", "_") || order.is("_", "producemore", "_") || order.is("_", "send", "_")
	if !order.is("_", "start") && !order.is("_", "stop") && !hasCount {
		return order.notUnderstood()
	}
	app, errApp := s.find(order[0])
	value, errValue := "", error(nil)
	if hasCount {
		value, errValue = s.value(order[2])
	}
	err := cmp.Or(errApp, errValue)
	timed := timedOrder{traffic.Order{At: at, Do: traffic.Send}, s.origin}
	switch {
	case err != nil:
		return err
	case !app.IsApplication():
		return fmt.Errorf("%s is an agent, and only an application can be told to %s", order[0], order[1])
	case order.is("_", "start"):
		app.starts = append(app.starts, at)
		return nil
	case order.is("_", "stop"):
		app.stops = append(app.stops, at)
		return nil
	case order.is("_", "send", "_"):
		timed.Bytes, err = messageSize.readWhole(value)
	case app.Class.Role != ns2.FTP:
		return order.notUnderstood()
	case order.is("_", "produce", "_"):
		timed.Do = traffic.Produce
		timed.Packets, err = packets.readWhole(value)
	default:
		timed.Do = traffic.ProduceMore
		timed.Packets, err = packets.readWhole(value)
	}
	app.orders = append(app.orders, timed)
	return err
}
