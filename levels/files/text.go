// Package files reads users' text files in any usual encoding, and writes files whole or not at all.
//
// It is not for new code. It is exported only because manetsim's own packages share it, and it stays
// so that older programs still build. Use levels.Open to read a level, and package os for other files.
package files

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// maxTextBytes limits a text file, after any decompression.
const maxTextBytes = 256 << 20

// ReadText reads a file and returns it as Text does. Its errors name the file.
func ReadText(path string) ([]byte, error) {
	file, err := OpenText(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // nothing was written
	data, err := io.ReadAll(file)
	if err != nil {
		return nil, Describe(path, err)
	}
	return data, nil
}

// OpenText opens a file as a stream of the text that ReadText would return. The stream's errors do not name the file.
func OpenText(path string) (io.ReadCloser, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, Describe(path, err)
	}
	text, err := newTextReader(file)
	if info, errStat := file.Stat(); errStat == nil && info.Size() > maxTextBytes {
		err = errTooLarge
	}
	if err != nil {
		_ = file.Close() // nothing was written
		return nil, Describe(path, err)
	}
	return struct {
		io.Reader
		io.Closer
	}{text, file}, nil
}

// Describe puts a path before an error in place of the system call's name. Nil stays nil.
func Describe(path string, err error) error {
	if err == nil {
		return nil
	}
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	}
	return fmt.Errorf("%s: %w", path, err)
}

var errTooLarge = fmt.Errorf("it is larger than the limit of %d MB", maxTextBytes>>20)

// Text turns a file's bytes into UTF-8 with \n line ends and no byte-order mark. It undoes gzip,
// and reads UTF-16 and, where the bytes are not UTF-8, Windows-1252.
func Text(data []byte) ([]byte, error) {
	text, err := newTextReader(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	return io.ReadAll(text)
}

func newTextReader(file io.Reader) (io.Reader, error) {
	r := bufio.NewReader(&limited{Reader: file})
	first, err := r.Peek(2)
	if bytes.Equal(first, []byte{0x1f, 0x8b}) {
		unzipped, errZip := gzip.NewReader(r)
		if errZip != nil {
			return nil, fmt.Errorf("it cannot be unzipped: %w", errZip)
		}
		r = bufio.NewReader(&limited{Reader: unzipped, zipped: true})
		first, err = r.Peek(2)
	}
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if from := utf16Of(first); from != nil {
		return transform.NewReader(from.NewDecoder().Reader(r), &cleaner{}), nil
	}
	return transform.NewReader(r, &cleaner{}), nil
}

// limited fails when more than maxTextBytes have been read.
type limited struct {
	io.Reader
	zipped bool
	count  int
}

func (l *limited) Read(p []byte) (int, error) {
	n, err := l.Reader.Read(p)
	l.count += n
	if l.count > maxTextBytes {
		return 0, errTooLarge
	}
	if l.zipped && err != nil && !errors.Is(err, io.EOF) {
		err = fmt.Errorf("it cannot be unzipped: %w", err)
	}
	return n, err
}

// cleaner turns all line ends into \n, and reads each byte that is not part of a UTF-8 character as Windows-1252.
// That works for a file in that encoding, and also for a UTF-8 file that was partly edited in it.
type cleaner struct {
	transform.NopResetter
	begun bool // past the byte-order marks
}

func (c *cleaner) Transform(dst, src []byte, atEOF bool) (written, read int, _ error) {
	const controlZ = 0x1a // DOS ended files with it
	for read < len(src) {
		rest := src[read:]
		if len(dst)-written < utf8.UTFMax {
			return written, read, transform.ErrShortDst
		}
		if b := rest[0]; ' ' <= b && b < utf8.RuneSelf {
			dst[written], c.begun = b, true
			written, read = written+1, read+1
			continue
		}
		if len(rest) < utf8.UTFMax && !atEOF {
			return written, read, transform.ErrShortSrc
		}
		r, size := utf8.DecodeRune(rest)
		read += size
		switch {
		case r == 0:
			return written, read, errors.New("it is not a text file in UTF-8, UTF-16 or Windows-1252")
		case r == '\uFEFF' && !c.begun, r == controlZ && len(rest) == 1, bytes.HasPrefix(rest, []byte("\r\n")):
			continue
		case r == '\r':
			r = '\n'
		case r == utf8.RuneError && size == 1:
			r = charmap.Windows1252.DecodeByte(rest[0])
		}
		written, c.begun = written+utf8.EncodeRune(dst[written:], r), true
	}
	return written, read, nil
}

// utf16Of returns nil for any other encoding. Every format here begins with an ASCII character, so
// a zero beside it shows UTF-16 even without a mark.
func utf16Of(data []byte) encoding.Encoding {
	if len(data) >= 2 {
		switch first, second := data[0], data[1]; {
		case first == 0xff && second == 0xfe, first != 0 && second == 0:
			return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
		case first == 0xfe && second == 0xff, first == 0 && second != 0:
			return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
		}
	}
	return nil
}
