package replay_test

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"

	"manetsim/entities"
	"manetsim/levels"
	"manetsim/levels/leveltest"
	"manetsim/netstack"
	"manetsim/netstack/routing"
	"manetsim/netstack/routing/aodv"
	"manetsim/replay"
	"manetsim/replay/replaytest"
	"manetsim/world"
)

func TestFixtures(t *testing.T) { replaytest.Dir(t, "testdata/fixtures") }

func TestEveryProtocolHasAFixture(t *testing.T) {
	missing := routing.Builtin().Names()
	for _, path := range must(replay.Find("testdata/fixtures")) {
		protocol := must(replay.Open(path)).Setting("routing.protocol")
		missing = slices.DeleteFunc(missing, func(name string) bool { return name == protocol })
	}
	if len(missing) > 0 {
		t.Errorf("none for %v", missing)
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// line is three nodes in a row and ten packets from end to end.
func line(protocols netstack.Protocols) replay.Script {
	source := must(levels.Parse("line", []byte("format = 1\nduration = 5\n"+leveltest.Line(3)+"[[flows]]\nfrom = 0\nto = 2\npackets = 10")))
	return replay.Script{Level: must(source.Resolve(protocols))}
}

func save(t testing.TB, s replay.Script, until world.Time) string {
	path := filepath.Join(t.TempDir(), "run.replay")
	if err := replay.Save(t.Context(), path, s, until); err != nil {
		t.Fatal(err)
	}
	return path
}

func wantVerified(t *testing.T, path string) *replay.Replay {
	t.Helper()
	r := must(replay.Open(path))
	if d := must(r.Verify(t.Context(), routing.Builtin())); d != nil {
		t.Errorf("it departs:\n%v", d)
	}
	return r
}

func TestAUsersCommandsAreReplayedAndARewindBranches(t *testing.T) {
	steer := func(s replay.Script, at world.Time, c entities.Command) *replay.Player {
		p := replay.NewPlayer(s)
		if err := errors.Join(p.PlayTo(t.Context(), at), p.Apply(c)); err != nil {
			t.Fatal(err)
		}
		return p
	}
	first := steer(line(routing.Builtin()), 0, entities.Command{Do: entities.Move, To: world.Vec{X: 1.0 / 3, Y: 500}})
	second := steer(first.Script(), 3*world.Second, entities.Command{Do: entities.Kill})
	branch := steer(second.Script(), 2*world.Second, entities.Command{Do: entities.Kill, Node: entities.NodeRef{ID: 1}})

	// Saved on the very tick of its last command.
	r := wantVerified(t, save(t, branch.Script(), branch.Now()))
	if len(r.Commands) != 2 || r.Commands[1].At != 2*world.Second || r.Result.Fingerprint != branch.Result().Fingerprint || r.Result.NodesAlive != 2 {
		t.Errorf("commands %+v, result %+v", r.Commands, r.Result)
	}
	if r := wantVerified(t, save(t, branch.Script(), world.Never)); r.Result.Delivered != 4 {
		t.Errorf("%d delivered, want the 4 before 2 s", r.Result.Delivered)
	}
}

// corrected is an AODV that has changed since a recording: it sends no request beyond the first ring.
type corrected struct{ aodv.Parameters }

func (c *corrected) Deploy(*netstack.Network) netstack.Deployment {
	return netstack.Deployment{NewRouter: func(n *netstack.Node) netstack.Router {
		return aodv.New(n, &c.Parameters, aodv.Hooks{Attempt: func(a *aodv.Attempt) { a.TTL = 1 }})
	}}
}

func TestAChangedBehaviourIsLocatedAndCanBeAccepted(t *testing.T) {
	today := netstack.Protocols{{Name: "aodv", Defaults: func(p netstack.Preset) netstack.Parameters { return &corrected{aodv.Defaults(p)} }}}
	path := save(t, line(routing.Builtin()), world.Never)
	d := must(must(replay.Open(path)).Verify(t.Context(), today))
	if d == nil {
		t.Fatal("no difference")
	}
	for _, want := range []string{
		`expected  1.003113398s  node 0  passed "rreq" to all (52 bytes, TTL 2)`,
		`got       1.003113398s  node 0  passed "rreq" to all (52 bytes, TTL 1)`,
		"node 0  sent packet 0 of flow 0 for node 2", "delivered                  10 -> 0",
	} {
		if !strings.Contains(d.String(), want) {
			t.Errorf("the report lacks %q:\n%v", want, d)
		}
	}
	if at, _ := d.At(); at != 1_003_113_398 || must(must(replay.Open(path)).Update(t.Context(), today)) == nil {
		t.Errorf("it departs at %v, or there was nothing to update", at)
	}
	if d := must(must(replay.Open(path)).Verify(t.Context(), today)); d != nil {
		t.Errorf("after the update it departs:\n%v", d)
	}
}

// A slower ACK moves frames but no network-level event.
func TestCheckpointsCoverTheFrames(t *testing.T) {
	record := func(rate string) *replay.Replay {
		source := must(levels.Parse("pair", []byte("format = 1\nduration = 5\nlink.arp = false\nrouting.protocol = 'none'\nmac.basic_rate = "+rate+"\n"+
			leveltest.Line(2)+"[[flows]]\nstart = 2.5\npackets = 1")))
		return must(replay.Open(save(t, replay.Script{Level: must(source.Resolve(routing.Builtin()))}, world.Never)))
	}
	d := must(replay.Diff(record("1"), record("2")))
	if d == nil || d.Expected != nil || *d.FramesDifferBy != 3*world.Second || !slices.Equal(d.Settings, []replay.Change{{Name: "mac.basic_rate", Expected: "1", Got: "2"}}) {
		t.Errorf("got %v", d)
	}
}

func TestAnInterruptedRecordingIsAReplayUpToThatTick(t *testing.T) {
	path, p := filepath.Join(t.TempDir(), "run.replay"), replay.NewPlayer(line(routing.Builtin()))
	recorder := must(replay.Record(p, path))
	ctx, interrupt := context.WithCancel(t.Context())
	p.Network().World().NewTimer(interrupt).At(world.Seconds(2.345))
	if err := p.Finish(ctx); !errors.Is(err, context.Canceled) || recorder.Commit() != nil {
		t.Fatal(err)
	}
	if r := wantVerified(t, path); r.End != world.Seconds(2.35) {
		t.Errorf("it ends at %v", r.End)
	}
}

func TestAnUnfinishedRecordingLeavesTheOldFile(t *testing.T) {
	s := line(routing.Builtin())
	path := save(t, s, world.Never)
	before := must(os.ReadFile(path))
	s.Commands = []entities.Command{{At: world.Second, Do: entities.Kill, Node: entities.NodeRef{ID: 99}}}
	if err := replay.Save(t.Context(), path, s, world.Never); err == nil {
		t.Error("a command for a missing node was saved")
	}
	if !bytes.Equal(must(os.ReadFile(path)), before) || len(must(os.ReadDir(filepath.Dir(path)))) != 1 {
		t.Error("the folder has changed")
	}
}

func TestTheDemoReplayIsSmall(t *testing.T) {
	path := save(t, replay.Script{Level: must(levels.Load(levels.Demo, routing.Builtin()))}, world.Never)
	if size := must(os.Stat(path)).Size(); size >= 500_000 {
		t.Errorf("%d bytes", size)
	}
}

// testdata/formats has one frozen file of each released format. They are never recorded again, so
// today's run may depart from them, but all that they hold must stay readable.
func TestReleasedFormatsStillOpen(t *testing.T) {
	r := must(replay.Open("testdata/formats/format1.replay"))
	var delivered int64
	for e, err := range r.Events() {
		if must(e, err).Kind == netstack.PacketDelivered && e.Class == netstack.Data {
			delivered++
		}
	}
	script := must(r.Script(routing.Builtin()))
	if delivered != 8 || r.Result.Delivered != 8 || r.End != 5*world.Second || len(script.Level.Nodes[0].Positions) != 3 ||
		len(script.Commands) != 1 || script.Commands[0].Do != entities.Kill || script.Commands[0].At != 3*world.Second {
		t.Errorf("%d deliveries; %+v", delivered, r)
	}
	must(r.Verify(t.Context(), routing.Builtin()))
}

const header = "manetsim replay\n\x00\x01"

func pack(body []byte) []byte {
	return must(zstd.NewWriter(nil, zstd.WithWindowSize(1<<20), zstd.WithEncoderConcurrency(1))).EncodeAll(body, []byte(header))
}

func open(t testing.TB, content []byte) (*replay.Replay, error) {
	path := filepath.Join(t.TempDir(), "bad.replay")
	if err := os.WriteFile(path, content, 0o600); err != nil {
		t.Fatal(err)
	}
	return replay.Open(path)
}

func TestBadFilesAreRefused(t *testing.T) {
	good := must(os.ReadFile("testdata/formats/format1.replay"))
	refused := func(what string, content []byte, want string) {
		if _, err := open(t, content); err == nil || !strings.Contains(err.Error(), want) {
			t.Fatalf("%s gives %v, want %q", what, err, want)
		}
	}
	refused("an empty file", nil, "not a manetsim replay")
	refused("a level", []byte("format = 1\n"), "not a manetsim replay")
	refused("a newer format", slices.Concat([]byte("manetsim replay\n\x00\x02"), good[len(header):]), "needs a newer manetsim")
	refused("a tail", slices.Concat(good, good[len(header):]), "follows its end")
	refused("a terabyte section", pack(binary.AppendUvarint([]byte("L"), 1<<40)), "more than a replay may")
	refused("a level that reads files", pack([]byte("L\x0emovement = 'x'C\x00R\x02{}")), "refers to other files")
	for size := 1; size < len(good); size += 1 + size/20 {
		refused("a cut", good[:size], "cut short")
	}
	for i := len(header) + 6; i < len(good); i += 13 { // past zstd's own header, which has spare bits
		damaged := bytes.Clone(good)
		damaged[i] ^= 0x10
		refused("a flipped bit", damaged, "the replay is")
	}
}

// FuzzOpen changes the sections under the compression, where the checksum would hide every change.
func FuzzOpen(f *testing.F) {
	good := must(os.ReadFile("testdata/formats/format1.replay"))
	f.Add(must(must(zstd.NewReader(nil)).DecodeAll(good[len(header):], nil)), true)
	f.Add(good, false)
	f.Fuzz(func(t *testing.T, content []byte, compress bool) {
		if compress {
			content = pack(content)
		}
		r, err := open(t, content)
		if err != nil {
			return
		}
		var count int64
		for e, err := range r.Events() {
			count++
			if must(e, err).String() == "" {
				t.Error("an event has no text")
			}
		}
		if d := must(replay.Diff(r, r)); count != r.EventCount || d != nil {
			t.Errorf("%d events of %d; differs from itself by %v", count, r.EventCount, d)
		}
		_, _ = r.Script(routing.Builtin()) // it may be refused, but must not panic
	})
}
