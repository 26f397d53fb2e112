package fault

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"
)

func TestEveryErrorGetsACode(t *testing.T) {
	for err, want := range map[error][3]string{
		Invalid("claims.shape", "is %d.", 2):      {CodeInvalid, "claims.shape: is 2.", "claims.shape"},
		fmt.Errorf("in: %w", Limit("", "Large.")): {CodeLimit, "Large.", ""},
		context.Canceled:                          {CodeAborted, "The calculation was cancelled.", ""},
		context.DeadlineExceeded:                  {CodeAborted, "The calculation was cancelled at its context's deadline.", ""},
	} {
		if got := Of(err); [3]string{got.Code, got.Message, got.Field} != want {
			t.Errorf("%v became %+v", err, got)
		}
	}
	if !Is(errors.New("unforeseen"), CodeInternal) || Is(nil, CodeInternal) {
		t.Error("an unforeseen error is internal, and none is not")
	}
}

func TestAPanicIsReportedAsABug(t *testing.T) {
	err := Contain(func() error { panic("off the end") })
	if !Is(err, CodeInternal) || !strings.Contains(err.Error(), "off the end") {
		t.Errorf("got %v", err)
	}
	if err := Contain(func() error { return context.Canceled }); !errors.Is(err, context.Canceled) {
		t.Errorf("an error became %v", err)
	}
}
