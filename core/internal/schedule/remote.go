package schedule

import (
	"bytes"
	"context"
	"encoding/hex"
	"encoding/json"
	"errors"
	"hash/fnv"
	"time"

	"github.com/ruin-calculator/ruin/core/internal/budget"
	"github.com/ruin-calculator/ruin/core/internal/fault"
)

// request is a job on its way to another instance.
type request struct {
	Kind string
	// Key names the document. A large one is sent only to a worker that asks for it.
	Key      string
	Document json.RawMessage `json:",omitempty"`
	Args     json.RawMessage
	Seconds  float64
}

type reply struct {
	Value           json.RawMessage `json:",omitempty"`
	Error           *fault.Error    `json:",omitempty"`
	Missing, TimeUp bool
}

// Copying a document up to this size costs less than the round trip that asks for it.
const smallDocument = 8 << 10

type encoded struct {
	key  string
	text []byte
}

func encodeSource(source any) (encoded, error) {
	text, err := json.Marshal(source)
	hash := fnv.New128a()
	_, _ = hash.Write(text) // a hash never fails
	return encoded{hex.EncodeToString(hash.Sum(nil)), text}, err
}

// Remote is the Host that passes a message to some Worker's Answer, and returns the reply, or nil if the context ends first.
// The message's first line is empty, or else a key: a worker that has had that key before is the quickest.
type Remote func(ctx context.Context, message []byte) []byte

func (send Remote) carryOut(ctx context.Context, j job) (any, error) {
	doc, err := j.doc.encoded()
	if err != nil {
		return nil, err
	}
	sent := request{Kind: j.kind.name, Key: doc.key}
	if sent.Args, err = json.Marshal(j.args); err != nil {
		return nil, err
	}
	if len(doc.text) <= smallDocument {
		sent.Document = doc.text
	}
	for {
		sent.Seconds = time.Until(j.deadline).Seconds()
		switch r, err := send.exchange(ctx, sent, j.kind.resident); {
		case err != nil:
			return nil, err
		case r.TimeUp:
			return nil, budget.ErrTimeUp
		case r.Error != nil:
			return nil, r.Error
		case !r.Missing:
			return j.kind.decodeResult(r.Value)
		}
		sent.Document = doc.text
	}
}

func (send Remote) exchange(ctx context.Context, sent request, resident bool) (r reply, err error) {
	message, err := json.Marshal(sent)
	if err != nil {
		return r, err
	}
	home := ""
	if resident {
		home = sent.Key
	}
	if message = send(ctx, append([]byte(home+"\n"), message...)); message == nil {
		return r, context.Canceled
	}
	err = json.Unmarshal(message, &r)
	return r, err
}

// Worker is the far end of a Remote host.
type Worker struct{ shelf, residents shelf }

// NewWorker returns a worker that keeps so many documents loaded.
func NewWorker(documents int) *Worker {
	return &Worker{shelf{size: documents}, shelf{size: residentDocuments}}
}

var errMissing = errors.New("the worker does not hold the document")

// Answer carries out one message's job.
func (w *Worker) Answer(ctx context.Context, message []byte) []byte {
	var r reply
	err := fault.Contain(func() (err error) {
		r.Value, err = w.carryOut(ctx, message)
		return err
	})
	r.Missing = errors.Is(err, errMissing)
	r.TimeUp = errors.Is(err, budget.ErrTimeUp)
	if err != nil && !r.Missing && !r.TimeUp {
		r.Error = fault.Of(err)
	}
	text, _ := json.Marshal(r) // it holds only text, and JSON that was just written
	return text
}

func (w *Worker) carryOut(ctx context.Context, message []byte) ([]byte, error) {
	var received request
	_, message, _ = bytes.Cut(message, []byte("\n"))
	if err := json.Unmarshal(message, &received); err != nil {
		return nil, err
	}
	k := kinds[received.Kind]
	args, err := k.decodeArgs(received.Args)
	if err != nil {
		return nil, err
	}
	source := func() (any, error) {
		if received.Document == nil {
			return nil, errMissing
		}
		return k.decodeSource(received.Document)
	}
	shelf := &w.shelf
	if k.resident {
		shelf = &w.residents
	}
	result, err := shelf.work(k, received.Key, source, args, budget.Start(ctx, received.Seconds))
	if err != nil {
		return nil, err
	}
	return json.Marshal(result)
}
