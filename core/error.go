package core

import "github.com/ruin-calculator/ruin/core/internal/fault"

// Error says what went wrong and, where one input is the cause, which.
type Error struct {
	// Code is invalid, unsupported, limit, aborted or internal.
	Code    string `json:"code"`
	Message string `json:"message"`
	// Field is a path in the scenario's JSON, such as claims.shape, or the name of an option.
	Field string `json:"field,omitempty"`
	cause error
}

func (e *Error) Error() string { return e.Message }

// Unwrap returns the context's error for an aborted call, so that errors.Is(err, context.Canceled) holds.
func (e *Error) Unwrap() error { return e.cause }

func publicError(err error) *Error {
	if public, ok := err.(*Error); ok {
		return public
	}
	known := fault.Of(err)
	return &Error{known.Code, known.Message, known.Field, known.Unwrap()}
}

// atTheDoor lets nothing out of the package but a result or an *Error.
func atTheDoor[T any](work func() (*T, error)) (result *T, err error) {
	err = fault.Contain(func() (err error) {
		result, err = work()
		return err
	})
	if err != nil {
		return nil, publicError(err)
	}
	return result, nil
}
