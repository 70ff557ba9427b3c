package replay

import (
	"context"
	"encoding/binary"
	"encoding/json"
	"fmt"

	"github.com/klauspost/compress/zstd"

	"manetsim/levels/document"
	"manetsim/levels/files"
	"manetsim/world"
)

// Recorder writes a run to disk as it goes. Whatever was at its path stays there until Commit.
type Recorder struct {
	player     *Player
	path       string
	file       *files.Pending
	compressor *zstd.Encoder
	events     []byte
	last       world.Time
	err        error
}

// Record begins to record a player that has not started. Only the commands of its script are
// recorded: to keep a run that was changed with Apply, give its Script to Save.
func Record(p *Player, path string) (*Recorder, error) {
	file, err := files.Create(path)
	if err != nil {
		return nil, err
	}
	r := &Recorder{player: p, path: path, file: file}
	_, _ = file.Write(binary.BigEndian.AppendUint16([]byte(magic), Format)) // Commit reports a failure
	r.compressor, r.err = zstd.NewWriter(file,
		zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithEncoderConcurrency(1), zstd.WithWindowSize(windowBytes))
	r.write(levelSection, p.Level.Document().Format())
	r.write(commandsSection, document.Encode(commandList{p.commands}).Format())
	if r.err != nil {
		r.Discard()
		return nil, files.Describe(path, r.err)
	}
	observe(p, r.add)
	return r, nil
}

func (r *Recorder) add(e *Event) {
	r.events, r.last = appendEvent(r.events, e, r.last), e.At
	if len(r.events) >= flushBytes {
		r.flush()
	}
}

func (r *Recorder) flush() {
	r.write(eventsSection, r.events)
	r.events = r.events[:0]
}

func (r *Recorder) write(section byte, data []byte) {
	if r.err == nil && len(data) > maxSectionBytes {
		r.err = fmt.Errorf("the level or its results take more than the %d MB that a replay allows", maxSectionBytes>>20)
	}
	if r.err == nil {
		_, r.err = r.compressor.Write(binary.AppendUvarint([]byte{section}, uint64(len(data))))
	}
	if r.err == nil {
		_, r.err = r.compressor.Write(data)
	}
}

// maxResultRows keeps the results of a huge world small enough for one section.
const maxResultRows = 100_000

// Commit ends the replay at the player's present tick and puts the file in place.
func (r *Recorder) Commit() error {
	defer r.Discard()
	r.add(new(checkpoint(r.player)))
	r.flush()
	result := r.player.Result()
	if len(result.PerNode)+len(result.Flows)+len(result.Timeline) > maxResultRows {
		result.PerNode, result.Flows, result.Timeline = nil, nil, nil
	}
	text, err := json.Marshal(outcome{r.player.Now(), figuresOf(result), result})
	if r.err == nil {
		r.err = err
	}
	r.write(outcomeSection, text)
	if r.err == nil {
		r.err = r.compressor.Close()
	}
	if r.err != nil {
		return files.Describe(r.path, r.err)
	}
	return r.file.Commit()
}

// Discard abandons the recording. It does nothing after Commit.
func (r *Recorder) Discard() { r.file.Discard() }

// Save runs a script up to the first tick at or after a time, and records it. If ctx is cancelled
// nothing is written.
func Save(ctx context.Context, path string, s Script, until world.Time) error {
	p := NewPlayer(s)
	r, err := Record(p, path)
	if err != nil {
		return err
	}
	defer r.Discard()
	if err := p.PlayTo(ctx, until); err != nil {
		return err
	}
	return r.Commit()
}
