// Package fault is the one error type of the engine.
//
// Parsers and numerical loops are deeply nested, so they raise a fault by panicking, and every entry point
// turns it back into an error with Catch. No panic crosses the public API.
package fault

import "fmt"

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
func Invalid(field, format string, args ...any) *Error {
	return newError(CodeInvalid, field, format, args)
}

// Unsupported is for a valid model that the chosen method does not reach.
func Unsupported(field, format string, args ...any) *Error {
	return newError(CodeUnsupported, field, format, args)
}

// Limit is for input past a documented limit.
func Limit(field, format string, args ...any) *Error {
	return newError(CodeLimit, field, format, args)
}

// Aborted is for a cancelled call.
func Aborted() *Error {
	return &Error{Code: CodeAborted, Message: "The calculation was cancelled."}
}

// Catch runs work and returns the fault that it raised. Any other panic becomes an internal error.
func Catch(work func()) (err *Error) {
	defer func() {
		switch raised := recover().(type) {
		case nil:
		case *Error:
			err = raised
		default:
			err = newError(CodeInternal, "", "Ruin failed on this input, which is a bug worth reporting: %v", []any{raised})
		}
	}()
	work()
	return nil
}
