package main

import (
	"fmt"
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
)

var (
	inlineCode  = regexp.MustCompile("`[^`]*`")
	linkTarget  = regexp.MustCompile(`\]\(([^)\s]*)[^)]*\)|^\[[^\]^]+\]: (\S+)|<(?:img|a) [^>]*(?:src|href)="([^"]*)"`)
	linkAddress = regexp.MustCompile(`\]\([^)]*\)`)
	heading     = regexp.MustCompile(`^#{1,6} +(.*\S)`)
	notInAnchor = regexp.MustCompile(`[^\pL\pN _-]`)
	urlScheme   = regexp.MustCompile(`^[a-z]+:`)
)

// proseLines gives the lines of a Markdown page, with those of its code blocks left empty.
func proseLines(text []byte) []string {
	lines, inBlock := strings.Split(string(text), "\n"), false
	for i, line := range lines {
		if strings.HasPrefix(strings.TrimSpace(line), "```") {
			inBlock = !inBlock
		}
		if inBlock {
			lines[i] = ""
		}
	}
	return lines
}

// anchors names the headings of a page as GitHub does.
func anchors(text []byte) (names []string) {
	earlier := map[string]int{}
	for _, line := range proseLines(text) {
		match := heading.FindStringSubmatch(line)
		if match == nil {
			continue
		}
		title := strings.ToLower(linkAddress.ReplaceAllString(match[1], ""))
		name := strings.ReplaceAll(notInAnchor.ReplaceAllString(title, ""), " ", "-")
		if n := earlier[name]; n > 0 {
			names = append(names, fmt.Sprintf("%s-%d", name, n))
		} else {
			names = append(names, name)
		}
		earlier[name]++
	}
	return names
}

func linkWorks(project fs.FS, page, link string) bool {
	file, anchor, hasAnchor := strings.Cut(link, "#")
	target := page
	if file != "" {
		target = path.Join(path.Dir(page), file)
	}
	if hasAnchor && path.Ext(target) == ".md" {
		text, err := fs.ReadFile(project, target)
		return err == nil && slices.Contains(anchors(text), anchor)
	}
	_, err := fs.Stat(project, target)
	return err == nil && link != ""
}

// brokenLinks lists the relative links and pictures that lead nowhere, in all Markdown files.
func brokenLinks(project fs.FS) (broken []string, err error) {
	err = fs.WalkDir(project, ".", func(page string, entry fs.DirEntry, err error) error {
		if page == ".git" && entry.IsDir() {
			return fs.SkipDir
		}
		if err != nil || path.Ext(page) != ".md" {
			return err
		}
		text, err := fs.ReadFile(project, page)
		for i, line := range proseLines(text) {
			for _, match := range linkTarget.FindAllStringSubmatch(inlineCode.ReplaceAllString(line, ""), -1) {
				link := strings.Join(match[1:], "")
				if !urlScheme.MatchString(link) && !linkWorks(project, page, link) {
					broken = append(broken, fmt.Sprintf("%s:%d: %s", page, i+1, link))
				}
			}
		}
		return err
	})
	return broken, err
}

func TestEveryLinkAndPictureInTheDocsExists(t *testing.T) {
	broken, err := brokenLinks(os.DirFS("."))
	if err != nil {
		t.Fatal(err)
	}
	for _, link := range broken {
		t.Errorf("%s leads nowhere", link)
	}
}

func TestBrokenLinksAreFound(t *testing.T) {
	broken, err := brokenLinks(fstest.MapFS{
		"README.md": {Data: []byte("[a](docs/a.md#the---set-flag) [b](docs/a.md#twice-1) [c](https://example.org) `[d](code)`\n" +
			"![e](gone.png) [f](docs/a.md#comment) [g](#top)")},
		"docs/a.md": {Data: []byte("# The `--set` flag\n## Twice\n## Twice\n```sh\n# comment\n```\n[h](../README.md) [i](README.md)")},
	})
	want := []string{"README.md:2: gone.png", "README.md:2: docs/a.md#comment", "README.md:2: #top", "docs/a.md:7: README.md"}
	if err != nil || !slices.Equal(broken, want) {
		t.Errorf("got %q and %v, want %q", broken, err, want)
	}
}

func TestTheCodeInTheGuideToProtocolsIsThatOfTheExamples(t *testing.T) {
	read := func(name string) string {
		text, err := os.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		return string(text)
	}
	examples := read("examples/gossip/main.go") + read("examples/learning/main.go") + read("examples/learning/router.go")
	blocks := regexp.MustCompile("(?s)```go\n(.*?)```").FindAllStringSubmatch(read("docs/extending.md"), -1)
	if len(blocks) == 0 {
		t.Fatal("docs/extending.md shows no Go code")
	}
	for _, block := range blocks {
		if !strings.Contains(examples, block[1]) {
			t.Errorf("docs/extending.md shows code that is in no example:\n%s", block[1])
		}
	}
}
