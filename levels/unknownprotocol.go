package levels

import (
	"fmt"
	"strings"

	"manetsim/levels/document"
	"manetsim/netstack"
)

// mostSimilarProtocol returns the built-in protocol that is most like a well-known one which manetsim lacks,
// or "" if none is like it.
func mostSimilarProtocol(name string) (similar string, wellKnown bool) {
	switch strings.NewReplacer("-", "", "_", "", ".", "", " ", "").Replace(strings.ToLower(name)) {
	case "dymo", "aodvv2", "loadng", "hwmp", "saodv", "abr":
		return "aodv", true
	case "tora":
		return "aomdv", true
	case "olsrv2", "olsr2", "tbrpf", "fsr", "ospf", "star":
		return "olsr", true
	case "batman", "babel", "wrp", "rip":
		return "dsdv", true
	case "zrp":
		return "mdvzrp", true
	case "gpcr", "grp", "dream":
		return "gpsr", true
	case "cbrp", "mdart", "puma", "maodv", "odmrp", "rpl", "leach", "epidemic", "prophet":
		return "", true
	}
	return "", false
}

// ExplainUnknownProtocol returns the rest of a sentence that begins with the name of a protocol
// which is not among those known. It tells a protocol that manetsim lacks from a misspelling.
// It is not for new code: it serves the manetsim command, and Load already puts this text in its errors.
func ExplainUnknownProtocol(name string, known netstack.Protocols) string {
	similar, wellKnown := mostSimilarProtocol(name)
	if !wellKnown {
		return "is unknown" + document.Suggest(name, known.Names())
	}
	text := "is a protocol that manetsim does not have"
	if _, have := known.Find(similar); have {
		text += fmt.Sprintf("; the most similar is %q", similar)
	}
	return text + `. "manetsim list protocols" names them all, and docs/extending.md shows how to add one`
}
