// Package fault is the one error type of the engine.
package fault

import (
	"context"
	"errors"
	"fmt"
)

// The codes that callers can switch on.
const (
	CodeInvalid     = "invalid"
	CodeUnsupported = "unsupported"
	CodeLimit       = "limit"
	CodeAborted     = "aborted"
	CodeInternal    = "internal"
)

// Error says what went wrong and, where one input is the cause, which.
type Error struct {
	Code    string `json:"code"`
	Message string `json:"message"`
	Field   string `json:"field,omitempty"`
	cause   error
}

func (e *Error) Error() string { return e.Message }

func newError(code, field, format string, args []any) *Error {
	message := fmt.Sprintf(format, args...)
	if field != "" {
		message = field + ": " + message
	}
	return &Error{Code: code, Message: message, Field: field}
}

// Invalid is for input that describes no model.
func Invalid(field, format string, args ...any) error {
	return newError(CodeInvalid, field, format, args)
}

// Unsupported is for a valid model that the chosen method does not reach.
func Unsupported(field, format string, args ...any) error {
	return newError(CodeUnsupported, field, format, args)
}

// Limit is for input past a documented limit.
func Limit(field, format string, args ...any) error {
	return newError(CodeLimit, field, format, args)
}

func bug(cause any) *Error {
	return newError(CodeInternal, "", "Ruin failed on this input, which is a bug worth reporting: %v", []any{cause})
}

var aborts = map[error]string{
	context.Canceled:         "The calculation was cancelled.",
	context.DeadlineExceeded: "The calculation was cancelled at its context's deadline.",
}

// Unwrap returns the context's error for an abort, and otherwise nil.
func (e *Error) Unwrap() error { return e.cause }

// Of says what any error is to a user. A context's error is an abort, and one that nothing foresaw is a bug.
func Of(err error) *Error {
	if known, ok := errors.AsType[*Error](err); ok {
		return known
	}
	for cause, message := range aborts {
		if errors.Is(err, cause) {
			return &Error{Code: CodeAborted, Message: message, cause: cause}
		}
	}
	return bug(err)
}

// Is reports whether there is an error, and it has the code.
func Is(err error, code string) bool { return err != nil && Of(err).Code == code }

// Contain turns a panic, which is a bug, into an internal error. It stands at the root of every goroutine.
func Contain(work func() error) (err error) {
	defer func() {
		if raised := recover(); raised != nil {
			err = bug(raised)
		}
	}()
	return work()
}
