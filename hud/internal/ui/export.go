package ui

import (
	"context"
	"fmt"
	"slices"
	"time"

	"manetsim/assets"
	"manetsim/hud/internal/field"
	"manetsim/hud/internal/paint"
	"manetsim/hud/internal/video"
	"manetsim/hud/internal/watch"
	"manetsim/hud/internal/widget"
	"manetsim/levels/files"
)

// exporter makes what leaves the app to be shown elsewhere: a picture, a video or a link.
type exporter struct {
	*shared
	files *fileManager
	stage *stage

	recording bool
	clip      []clipFrame
	length    time.Duration
	quads     int
}

// clipFrame is a frame of the window, which is drawn and encoded only after the recording.
type clipFrame struct {
	*paint.Snapshot
	stays time.Duration
}

// FrameTime is how long a frame of a video lasts.
const FrameTime = 50 * time.Millisecond

// A recording ends by itself at either of these, which bound its memory.
const longestClip, maxClipQuads = 30 * time.Second, 3_000_000

func (ex *exporter) savePicture() action {
	return action{"Save the field as SVG", keys(widget.Ctrl + "p"), func() {
		path, picture := ex.files.freeName(pictureFile), ex.stage.svg()
		ex.files.saveOther(path, func(context.Context) error { return files.Write(path, picture) })
	}}
}

func (ex *exporter) record() action {
	return action{"Start or stop recording a GIF", keys(widget.Ctrl + "g"), func() {
		if ex.recording {
			ex.finishClip()
		} else {
			ex.recording, ex.length, ex.quads = true, 0, 0
		}
	}}
}

// capture takes the frame as far as it has been drawn, if one is due.
func (ex *exporter) capture(elapsed time.Duration) {
	if !ex.recording {
		return
	}
	if len(ex.clip) > 0 {
		last := &ex.clip[len(ex.clip)-1]
		last.stays += elapsed
		ex.length += elapsed
		if ex.length >= longestClip || ex.quads > maxClipQuads || last.Size != ex.In.Size {
			ex.finishClip()
			return
		}
		if last.stays < FrameTime-video.Hundredth || slices.Equal(last.Quads, ex.Canvas.Quads) {
			return
		}
	}
	ex.clip = append(ex.clip, clipFrame{Snapshot: ex.Canvas.Snapshot()})
	ex.quads += len(ex.Canvas.Quads)
}

func (ex *exporter) finishClip() {
	if ex.files.saving != nil { // the clip waits, and is not lost
		ex.say("Another file is still being written")
		return
	}
	path, clip := ex.files.freeName(videoFile), ex.clip
	ex.recording, ex.clip = false, nil
	ex.files.saveOther(path, func(ctx context.Context) error {
		return video.Save(path, func(encoder *video.Encoder) error {
			for _, frame := range clip {
				if err := ctx.Err(); err != nil {
					return err
				}
				encoder.Add(video.Shrink(frame.Image()), max(frame.stays, 2*video.Hundredth))
			}
			return nil
		})
	})
}

// stopButton returns where the button that ends a recording is, if there is one.
func (ex *exporter) stopButton(area paint.Rect) paint.Rect {
	if !ex.recording {
		return paint.Rect{}
	}
	return paint.Box(area.Right()-196, area.Bottom()-42, 186, 32)
}

// drawRecording comes after capture, so that it is not in the video.
func (ex *exporter) drawRecording(area paint.Rect) {
	if ex.recording {
		face := widget.Face{Sprite: assets.Record, Text: fmt.Sprintf("Stop recording · %.0f s", ex.length.Seconds())}
		box := ex.stopButton(area)
		ex.Card(box)
		ex.control(box, ex.record(), face, widget.Primary)
	}
}

func (ex *exporter) copyLink() action {
	return action{"Copy link", keys(widget.Ctrl + "l"), func() {
		fragment, err := ex.session.Link(ex.bookmark())
		if err != nil {
			ex.showError("The link cannot be made", err)
			return
		}
		ex.browser.Share(fragment)
		ex.session.MarkSaved()
		ex.say("The link has been copied. It is also in the address bar")
	}}
}

func (sh *shared) bookmark() watch.Bookmark {
	mark := watch.Bookmark{At: sh.session.Heading(), Focus: sh.session.Focus}
	switch selected := sh.selection(); selected.Kind {
	case field.Node:
		mark.Node = &selected.Node
	case field.Flow, field.Packet:
		mark.Flow, mark.Packet = &selected.Flow, selected.Packet
	}
	return mark
}

// goTo undoes bookmark.
func (sh *shared) goTo(mark *watch.Bookmark) {
	sh.session.Seek(mark.At)
	sh.session.Focus = mark.Focus
	switch {
	case mark.Node != nil:
		sh.choose(field.NodeThing(*mark.Node))
	case mark.Flow != nil && mark.Packet != 0:
		sh.choose(field.PacketThing(mark.Packet, *mark.Flow))
	case mark.Flow != nil:
		sh.choose(field.FlowThing(*mark.Flow))
	}
}
