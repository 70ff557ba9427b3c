package watch

import (
	"bytes"
	"compress/gzip"
	"encoding/base64"
	"errors"
	"io"
	"regexp"
	"strconv"
	"strings"

	"manetsim/entities"
	"manetsim/levels"
	"manetsim/levels/document"
	"manetsim/netstack"
	"manetsim/world"
)

// A link is an address whose fragment is linkMark and then a linkText as TOML, gzipped, in base64url.
const (
	linkMark   = "#run="
	linkFormat = 1

	maxLinkBytes   = 100_000 // of the fragment; longer ones do not survive mail and chat programs
	maxLinkedText  = 4 << 20 // once it is unzipped
	maxLinkedNodes = 20_000  // and flows: following a link must not use up a browser's memory
)

// Bookmark is a moment of a run, and what was selected then.
type Bookmark struct {
	At     world.Time       `toml:"at" min:"0s"`
	Focus  int              `toml:"focus" min:"0" max:"1"`
	Node   *netstack.NodeID `toml:"node" min:"0"`
	Flow   *netstack.FlowID `toml:"flow" min:"0"`
	Packet PacketID         `toml:"packet"`
}

type linkText struct {
	Format int    `toml:"format" required:"true"`
	Name   string `toml:"name"`
	Bookmark
	// Levels have every default written out, so a link outlives changes to defaults and built-in levels.
	Levels   []*document.Value  `toml:"levels" required:"true"`
	Commands []entities.Command `toml:"commands"`
}

// IsLink reports whether a text is an address that holds a run.
func IsLink(address string) bool { return strings.Contains(address, linkMark) }

// Link returns the fragment of an address that holds the session, with its # sign.
func (s *Session) Link(mark Bookmark) (string, error) {
	if err := s.needsNodes(); err != nil {
		return "", err
	}
	text := linkText{Format: linkFormat, Name: s.Setup.Stem(), Bookmark: mark, Commands: s.commands}
	for _, level := range s.levels {
		text.Levels = append(text.Levels, level.Document())
	}
	plain := document.Encode(text).Format()
	var zipped bytes.Buffer
	zipper, _ := gzip.NewWriterLevel(&zipped, gzip.BestCompression) // the level is valid,
	_, _ = zipper.Write(plain)                                      // and a buffer takes anything
	_ = zipper.Close()
	fragment := base64.RawURLEncoding.EncodeToString(zipped.Bytes())
	if len(fragment) > maxLinkBytes || len(plain) > maxLinkedText || text.hasTooManyNodes() {
		return "", errors.New("this level is too large for a link; save a replay and send that file")
	}
	return linkMark + fragment, nil
}

// FromLink returns the setup that an address holds.
func FromLink(address string) (Setup, error) {
	_, fragment, _ := strings.Cut(address, linkMark)
	text, err := readLink(strings.TrimSpace(fragment))
	if err != nil {
		return Setup{}, err
	}
	setup := Setup{Name: fileStem(text.Name), Commands: text.Commands, Bookmark: &text.Bookmark}
	for _, level := range text.Levels {
		if level.Kind != document.Table || level.Child("movement") != nil || level.Child("activity") != nil || level.Child("traffic") != nil {
			return Setup{}, errors.New("the link is damaged: its level needs other files")
		}
		source, err := levels.Parse("the link's level", level.Format())
		if err != nil {
			return Setup{}, err
		}
		setup.Sides = append(setup.Sides, Side{Source: source})
	}
	return setup, nil
}

func readLink(fragment string) (text linkText, err error) {
	errHuge := errors.New("the level in this link is too large; ask the person who sent it for a replay file")
	if len(fragment) > maxLinkBytes {
		return text, errHuge
	}
	var plain []byte
	unzipper, err := gzip.NewReader(base64.NewDecoder(base64.RawURLEncoding, strings.NewReader(fragment)))
	if err == nil {
		plain, err = io.ReadAll(io.LimitReader(unzipper, maxLinkedText+1))
	}
	if err != nil {
		return text, errors.New("the link is damaged; a part of it may have been lost when it was copied")
	}
	if len(plain) > maxLinkedText {
		return text, errHuge
	}
	root, err := document.Parse("the link", plain)
	if err != nil {
		return text, err
	}
	if format := root.Child("format"); format != nil && format.Text != strconv.Itoa(linkFormat) {
		return text, errors.New("the link was made by a newer manetsim")
	}
	if err := document.Decode(root, "", &text); err != nil {
		return text, err
	}
	switch {
	case len(text.Levels) < 1 || len(text.Levels) > 2 || text.Focus >= len(text.Levels):
		return text, errors.New("the link is damaged: it must hold one level or two")
	case text.hasTooManyNodes():
		return text, errHuge
	}
	return text, nil
}

func (t *linkText) hasTooManyNodes() bool {
	return totalCount(document.Encode(t)) > maxLinkedNodes*float64(len(t.Levels))
}

// totalCount adds up the nodes and flows of all the groups in a document.
func totalCount(v *document.Value) (total float64) {
	if count := v.Child("count"); count != nil {
		total, _ = strconv.ParseFloat(count.Text, 64) // the level reports what is no number
	}
	for _, item := range v.Items {
		total += totalCount(item)
	}
	return total
}

// fileStem keeps a stranger's text from choosing where a file is saved.
func fileStem(name string) string {
	safe := regexp.MustCompile(`^[\pL\pN][\pL\pN_ -]{0,60}$`)
	if safe.MatchString(name) {
		return name
	}
	return "link"
}
