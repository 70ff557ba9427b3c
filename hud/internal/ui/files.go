package ui

import (
	"context"
	"fmt"
	"path/filepath"
	"strings"

	"manetsim/hud/internal/watch"
	"manetsim/hud/internal/widget"
)

// fileManager opens and saves in the background, and asks before anything is lost.
type fileManager struct {
	*shared
	folder  string // where files are saved
	opening *watch.Job[*watch.Session]
	saving  *saving
	show    func(*watch.Session) // puts what was opened in the window
	quitted bool
}

// fileKind is the extension of a file that the app saves.
type fileKind string

const (
	replayFile  fileKind = ".replay"
	levelFile   fileKind = ".toml"
	pictureFile fileKind = ".svg"
	videoFile   fileKind = ".gif"
)

// saving is a file being written, and what waits for it.
type saving struct {
	*watch.Saving
	then func()
}

// update handles dropped files or a request to close, and what was opened or saved meanwhile.
func (fl *fileManager) update() {
	if paths := fl.In.Dropped; len(paths) > 0 {
		fl.open(func() (watch.Setup, error) { return watch.Open(paths...) })
	}
	if fl.In.Closing {
		fl.quit().do()
	}
	if fl.saving != nil && fl.saving.Done() {
		fl.finishSaving()
	}
	if fl.opening.Done() {
		fl.finishOpening()
	}
}

func (fl *fileManager) finishSaving() {
	done := fl.saving
	fl.saving = nil
	err := done.Finish()
	if err == nil && fl.browser != nil {
		err = fl.browser.Download(done.Path)
	}
	if err != nil {
		fl.showError("Nothing was saved", err)
		return
	}
	fl.say("Saved " + done.Path)
	if done.then != nil && !fl.session.Unsaved() {
		done.then()
	}
}

func (fl *fileManager) finishOpening() {
	session, err := fl.opening.Wait()
	fl.opening = nil
	if err != nil {
		fl.showError("This cannot be opened", err)
		return
	}
	fl.dialog = nil
	fl.unlessUnsaved("Open another level?", "Open", func() {
		fl.show(session)
		session.Play(session.Setup.Bookmark == nil && len(session.State().Present()) > 0)
	})
}

func (fl *fileManager) startEmpty() action {
	return action{"Start from an empty field", keys(widget.Ctrl + "e"), func() {
		fl.open(func() (watch.Setup, error) { return watch.EmptyField(), nil })
	}}
}

func (fl *fileManager) saveOther(path string, write func(context.Context) error) {
	if fl.saving != nil {
		fl.showMessage("Not saved", fl.saving.Path+" is still being written. Try again when it is done.")
		return
	}
	fl.saving = &saving{fl.session.SaveOther(path, write), nil}
}

// open loads in the background. The run on the screen stays until the new one is known to be good.
func (fl *fileManager) open(find func() (watch.Setup, error)) {
	fl.opening = watch.Begin(func(context.Context) (*watch.Session, error) {
		setup, err := find()
		if err != nil {
			return nil, err
		}
		return watch.NewSession(setup, fl.protocols)
	})
}

func (fl *fileManager) quit() action {
	return action{"Quit", keys("q", widget.Ctrl+"q"), func() { fl.unlessUnsaved("Quit?", "Quit", func() { fl.quitted = true }) }}
}

func (fl *fileManager) unlessUnsaved(title, verb string, do func()) {
	if !fl.session.Unsaved() || len(fl.session.State().Present()) == 0 {
		do()
		return
	}
	fl.askToSave(title, "You have changed this run and have not saved it.", verb, do)
}

func (fl *fileManager) askToSave(title, text, verb string, do func()) {
	fl.ask(title, text, 520,
		answer{"Save a replay first", widget.Enter, func() { fl.save(fl.freeName(replayFile), do) }},
		answer{verb + " without saving", "d", do},
		answer{"Cancel", widget.Escape, nil})
}

func (fl *fileManager) freeName(kind fileKind) string {
	s := fl.session
	stem := s.Setup.Stem()
	if len(s.Tracks) > 1 && kind == replayFile {
		stem += "-" + s.Protocols()[s.Focus]
	}
	return watch.FreeName(fl.folder, stem, string(kind))
}

func (fl *fileManager) saveNow(kind fileKind) action {
	save := func() { fl.save(fl.freeName(kind), nil) }
	if kind == levelFile {
		return action{"Save the present field as a level", keys("e"), save}
	}
	return action{"Save the run as a replay", keys("s"), save}
}

// save writes a replay or a level, as the path's extension says.
func (fl *fileManager) save(path string, then func()) {
	_, seeking := fl.session.Seeking()
	switch level := strings.EqualFold(filepath.Ext(path), string(levelFile)); {
	case fl.saving != nil:
		fl.showMessage("Not saved", fl.saving.Path+" is still being written. Try again when it is done.")
	case level && seeking:
		fl.showMessage("Not saved", "The run has not reached "+clockText(fl.session.Heading())+" yet. Try again when it has.")
	case level:
		fl.saving = &saving{fl.session.SaveLevel(path), then}
	default:
		fl.saving = &saving{fl.session.SaveReplay(path), then}
	}
}

func (fl *fileManager) saveAs() action {
	return action{"Save under another name", keys(widget.Ctrl + "s"), func() {
		name, given := fl.freeName(replayFile), true
		if fl.In.Touch {
			name, given = fl.prompt("File name", name)
		}
		if !given {
			return
		}
		fl.dialog = func() { fl.drawSaveAs(&name) }
	}}
}

func (fl *fileManager) drawSaveAs(name *string) {
	area, again := fl.window("Save as", 620, 208), fl.dialog
	fl.TextField(area.CutTop(34), name, "File name", true)
	area.CutTop(8)
	fl.Paragraph(&area, "A name that ends in .toml saves the present field as a level. Any other name saves the run as a replay. "+
		"Ctrl+Backspace clears the name.", widget.SmallFont, fl.Theme.Muted, 2)
	fl.answers(area.CutBottom(34), answer{"Save", widget.Enter, func() {
		path := strings.TrimSpace(*name)
		if extension := fileKind(strings.ToLower(filepath.Ext(path))); extension != levelFile && extension != replayFile {
			path += string(replayFile)
		}
		switch {
		case strings.TrimSpace(*name) == "":
			fl.dialog = again
		case watch.Exists(path):
			fl.ask("Replace this file?", fmt.Sprintf("%s already exists.", path), 520,
				answer{"Keep it", widget.Enter, func() { fl.dialog = again }}, answer{"Replace it", "r", func() { fl.save(path, nil) }})
		default:
			fl.save(path, nil)
		}
	}}, answer{"Cancel", widget.Escape, nil})
}
