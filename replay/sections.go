package replay

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/klauspost/compress/zstd"

	"manetsim/levels/files"
)

// ErrNotReplay is the error for a file that does not begin as a replay does.
var ErrNotReplay = errors.New("it is not a manetsim replay")

// errStop ends the reading early. It is not reported as an error.
var errStop = errors.New("stop")

// maxCompressionRatio is far above that of real events. It bounds the time that a malicious file can take.
const maxCompressionRatio = 200

// readSections calls visit with each section of a file. The data is valid only during the call.
// Its errors name the file.
func readSections(path string, visit func(section byte, data []byte) error) error {
	file, err := os.Open(path)
	if err != nil {
		return files.Describe(path, err)
	}
	defer func() { _ = file.Close() }() // nothing was written
	info, err := file.Stat()
	if err == nil {
		err = checkHeader(file)
	}
	if err != nil {
		return files.Describe(path, err)
	}
	switch err = readBody(file, 3*maxSectionBytes+maxCompressionRatio*info.Size(), visit); {
	case err == nil || errors.Is(err, errStop):
		return nil
	case errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF):
		return fmt.Errorf("%s: the replay is cut short: its end is missing", path)
	}
	return fmt.Errorf("%s: the replay is damaged: %w", path, err)
}

func checkHeader(r io.Reader) error {
	header := make([]byte, len(magic)+2)
	n, err := io.ReadFull(r, header)
	switch version := binary.BigEndian.Uint16(header[len(magic):]); {
	case err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, io.ErrUnexpectedEOF):
		return err
	case n == 0 || !bytes.HasPrefix([]byte(magic), header[:min(n, len(magic))]):
		return ErrNotReplay
	case err != nil:
		return errors.New("the replay is cut short: its end is missing")
	case version == 0:
		return errors.New("the replay is damaged: it has no format version")
	case version > Format:
		return fmt.Errorf("it is a replay of format %d, and this manetsim reads up to format %d; it needs a newer manetsim", version, Format)
	}
	return nil
}

func readBody(r io.Reader, budget int64, visit func(section byte, data []byte) error) error {
	decompressor, err := zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(windowBytes))
	if err != nil {
		return err
	}
	defer decompressor.Close()
	body := bufio.NewReader(decompressor)
	var data bytes.Buffer
	for section := byte(0); section != outcomeSection; {
		if section, err = body.ReadByte(); err != nil {
			return err
		}
		size, err := binary.ReadUvarint(body)
		if err != nil {
			return err
		}
		budget -= int64(size) + 2
		if size > maxSectionBytes || budget < 0 {
			return fmt.Errorf("it holds more than a replay may: a section is limited to %d MB", maxSectionBytes>>20)
		}
		data.Reset()
		if _, err := io.CopyN(&data, body, int64(size)); err != nil {
			return err
		}
		if err := visit(section, data.Bytes()); err != nil {
			return err
		}
	}
	// Reading past the end is what makes zstd compare its checksum.
	switch _, err = body.ReadByte(); {
	case err == nil:
		return errors.New("something follows its end")
	case errors.Is(err, io.EOF):
		return nil
	}
	return err
}
