package ui

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"manetsim/hud/internal/field"
	"manetsim/hud/internal/watch"
	"manetsim/levels"
	"manetsim/levels/document"
	"manetsim/netstack"
)

// setting is a row of the settings panel: a key, a heading, or some lines of a message.
type setting struct {
	label  string
	member watch.Member
	key    document.Key // its path is within the member's group; empty for a heading
	// value is what the level has, and impliedValue what applies if it has nothing.
	value, impliedValue string
	message             []string
}

func (s *setting) is(other *setting) bool {
	return other != nil && s.member == other.member && s.key.Path == other.key.Path && s.key.Path != ""
}

func (s *setting) choices() []string {
	switch shown := cmp.Or(s.value, s.impliedValue); {
	case s.key.Choices != "":
		return strings.Split(s.key.Choices, ",")
	case shown == "true" || shown == "false":
		return []string{"true", "false"}
	}
	return nil
}

// catalogue makes the rows for one side of a session, from the descriptions that `list keys` prints.
type catalogue struct {
	session   *watch.Session
	side      int
	values    *document.Value
	keys      []document.Key
	protocols []document.Key // of the side's protocol
}

func newCatalogue(session *watch.Session, side int, protocols netstack.Protocols) *catalogue {
	level := session.Level(side)
	c := &catalogue{session: session, side: side, values: session.Settings(side), keys: levels.Keys(level.Preset)}
	c.protocols = document.Keys("routing."+level.Protocol.Name, level.Protocol.Defaults(level.Preset))
	c.keys = slices.DeleteFunc(append(c.keys, c.protocols...), func(k document.Key) bool { return k.Path == "format" })
	for i, key := range c.keys {
		if key.Path == "routing.protocol" {
			c.keys[i].Choices = strings.Join(protocols.Names(), ",")
		}
	}
	return c
}

var (
	indexInPath = regexp.MustCompile(`\.\d+\b`)
	ownTable    = regexp.MustCompile(`^(radio|mac|link|energy|routing)\.`) // that a group can have for itself
)

// describe finds a key. A group's own radio, MAC and so on are described as the level's are.
func (c *catalogue) describe(path string) (document.Key, bool) {
	general := indexInPath.ReplaceAllString(path, ".N")
	for _, wanted := range []string{general, strings.TrimPrefix(general, "nodes.N.")} {
		if i := slices.IndexFunc(c.keys, func(k document.Key) bool { return k.Path == wanted }); i >= 0 {
			return c.keys[i], true
		}
	}
	return document.Key{}, false
}

// add appends the row of a key, if there is such a key.
func (c *catalogue) add(rows []setting, label string, member watch.Member, path string) []setting {
	described, held := path, path
	if member != watch.WholeLevel {
		described, held = member.List+".0."+path, c.session.PathOf(c.side, member)+"."+path
	}
	key, known := c.describe(described)
	if !known {
		return rows
	}
	key.Path = path
	row := setting{label: label, member: member, key: key, value: watch.Written(watch.ValueAt(c.values, held))}
	if member.List == "nodes" && ownTable.MatchString(path) {
		row.impliedValue = watch.Written(watch.ValueAt(c.values, path))
	}
	row.impliedValue = cmp.Or(row.impliedValue, watch.ImpliedValue(c.session.Level(c.side), path))
	return append(rows, row)
}

// The keys that come first. Those marked with ? are left out while they have no value.
var (
	nodeKeys = [][2]string{
		{"Range", "radio.range"}, {"Data rate", "mac.data_rate"}, {"Protocol", "routing.protocol"}, {"Misbehaves", "misbehave.kind"}, {"Share dropped", "?misbehave.share"},
		{"Battery", "battery"}, {"Movement", "mobility.model"}, {"Speed", "?mobility.speed"},
	}
	flowKeys   = [][2]string{{"Kind", "kind"}, {"Rate", "?rate"}, {"Interval", "?interval"}, {"Size", "size"}, {"Start", "start"}, {"Stop", "stop"}}
	commonKeys = [][2]string{
		{"Nodes", "nodes.N.count"}, {"Movement", "nodes.N.mobility.model"}, {"Speed", "?nodes.N.mobility.speed"}, {"Range", "radio.range"},
		{"Flows", "?flows.N.count"}, {"Rate", "?flows.N.rate"}, {"Size", "?flows.N.size"},
		{"Path loss", "radio.model"}, {"Shadowing", "radio.shadowing_db"}, {"Fading", "radio.fading"},
		{"Data rate", "mac.data_rate"}, {"RTS above", "?mac.rts_threshold"}, {"Duration", "duration"}, {"Seed", "seed"},
	}
)

func (c *catalogue) addAll(rows []setting, member watch.Member, list [][2]string) []setting {
	for _, entry := range list {
		path, optional := strings.CutPrefix(entry[1], "?")
		label := entry[0]
		if name, rest, grouped := strings.Cut(path, ".N."); grouped {
			groups := c.values.Child(name)
			path = fmt.Sprintf("%s.%d.%s", name, largestGroup(groups), rest)
			if groups != nil && len(groups.Items) > 1 {
				label += fmt.Sprint(", group ", largestGroup(groups))
			}
		}
		if more := c.add(nil, label, member, path); len(more) > 0 && (!optional || more[0].value != "") {
			rows = append(rows, more...)
		}
	}
	return rows
}

func largestGroup(groups *document.Value) (largest int) {
	most := -1
	for i := 0; groups != nil && i < len(groups.Items); i++ {
		group := groups.Items[i]
		count, _ := strconv.Atoi(watch.Written(group.Child("count"))) // a resolved level has it
		if group.Child("at") == nil && count > most {
			largest, most = i, count
		}
	}
	return largest
}

func memberTitle(member watch.Member) string {
	return fmt.Sprint(strings.TrimSuffix(member.List, "s"), " ", member.ID)
}

// usual returns the rows of the selected member, the common ones and the protocol's.
func (c *catalogue) usual(member watch.Member) (rows []setting) {
	switch member.List {
	case "nodes":
		rows = c.addAll([]setting{{label: memberTitle(member)}}, member, nodeKeys)
	case "flows":
		rows = c.addAll([]setting{{label: memberTitle(member)}}, member, flowKeys)
	}
	rows = c.addAll(append(rows, setting{label: "Level"}), watch.WholeLevel, commonKeys)
	name := c.session.Level(c.side).Protocol.Name
	rows = append(rows, setting{label: name})
	for _, key := range c.protocols {
		rows = c.add(rows, strings.TrimPrefix(key.Path, "routing."+name+"."), watch.WholeLevel, key.Path)
	}
	return rows
}

// search returns the keys that have every word of a text: in their names first, then in their descriptions.
func (c *catalogue) search(member watch.Member, text string) []setting {
	const maxRows = 300
	matches := func(where string) bool {
		return !slices.ContainsFunc(strings.Fields(strings.ToLower(text)), func(word string) bool { return !strings.Contains(strings.ToLower(where), word) })
	}
	var exact, own, named, described []setting
	for _, key := range c.keys {
		path, isOwn := strings.CutPrefix(key.Path, member.List+".N.")
		isOwn = isOwn || member.List == "nodes" && ownTable.MatchString(path)
		if isOwn && !strings.Contains(path, ".N") && matches(path) && !slices.ContainsFunc(own, func(s setting) bool { return s.key.Path == path }) {
			own = c.add(own, path, member, path)
		}
		for _, path := range c.instances(key.Path) {
			switch {
			case strings.EqualFold(path, strings.TrimSpace(text)):
				exact = c.add(exact, path, watch.WholeLevel, path)
			case matches(path) && len(named) < maxRows:
				named = c.add(named, path, watch.WholeLevel, path)
			case matches(path+" "+key.Doc) && len(named)+len(described) < maxRows:
				described = c.add(described, path, watch.WholeLevel, path)
			}
		}
	}
	if len(exact) == 0 && strings.Contains(text, ".") { // such as a key of a group's own radio
		exact = c.add(nil, strings.TrimSpace(text), watch.WholeLevel, strings.TrimSpace(text))
	}
	if len(own) > 0 {
		own = slices.Insert(own, 0, setting{label: memberTitle(member)})
	}
	return slices.Concat(own, []setting{{label: "Level"}}, exact, named, described)
}

// instances puts the index of each item of a list in place of N, up to a limit.
func (c *catalogue) instances(path string) (paths []string) {
	const maxItems = 100
	list, rest, listed := strings.Cut(path, ".N.")
	if !listed {
		return []string{path}
	}
	items := watch.ValueAt(c.values, list)
	for i := 0; items != nil && i < min(len(items.Items), maxItems); i++ {
		paths = append(paths, c.instances(fmt.Sprintf("%s.%d.%s", list, i, rest))...)
	}
	return paths
}

var numberWithUnit = regexp.MustCompile(`^(\d+(?:\.\d+)?)([a-zA-Z]{0,2})$`)

// stepped returns the next round number above or below a value, in its unit, or "" if it is no number.
func stepped(value string, direction float64, byOne bool) string {
	parts := numberWithUnit.FindStringSubmatch(value)
	if parts == nil {
		return ""
	}
	x, _ := strconv.ParseFloat(parts[1], 64) // the pattern has checked it
	step := 1.0
	if !byOne && (x > 20 || x != math.Trunc(x)) {
		step = field.RoundStep(x / 10)
	}
	x = direction * (math.Floor(direction*x/step+1e-9) + 1) * step
	return strconv.FormatFloat(math.Round(max(x, 0)*1e9)/1e9, 'f', -1, 64) + parts[2]
}
