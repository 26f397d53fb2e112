package fields

import (
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/ruin-calculator/ruin/core/internal/fault"
	"github.com/ruin-calculator/ruin/core/internal/testkit"
)

var shapes = Catalogue{"shape": NewTable("kind", []Entry{
	{Name: "circle", Params: []Param{Num("radius", "", Positive, 1).Opt(), Num("diameter", "", Positive, 1).Replaces("radius")}},
	{Name: "polygon", Params: []Param{List("sides", "", Positive, 3), Num("holes", "", Count(0, 9), 0).Or("many").Opt()}},
	{Name: "frame", Params: []Param{From("around", "", "shape", nil)}},
	{Name: "group", Params: []Param{{Key: "of", Kind: Several, Table: "shape", Limit: 2}}},
}, OneOf("colour", "", "red", "green").Opt())}

func check(text string) (Object, error) {
	return shapes.Check(testkit.Must(Decode([]byte(text), "shape")), "shape")
}

func TestACheckedObjectIsTyped(t *testing.T) {
	got := testkit.Must(check(`{"kind":"group","colour":"red","of":[{"kind":"polygon","sides":2,"holes":"many"},{"kind":"circle","diameter":3}]}`))
	want := Object{"kind": "group", "colour": "red", "of": []Object{
		{"kind": "polygon", "sides": []float64{2}, "holes": "many"}, {"kind": "circle", "diameter": 3.0},
	}}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %v", got)
	}
}

func TestEachFaultNamesItsField(t *testing.T) {
	deep := strings.Repeat(`{"kind":"frame","around":`, 40) + "0" + strings.Repeat("}", 40)
	for text, want := range map[string]string{
		`{}`:                "kind: this is missing.",
		`{"knid":"circle"}`: `knid: unknown key. Did you mean "kind"?`,
		`{"kind":"circel"}`: `kind: "circel" is not known. Did you mean "circle"?`,
		`{"kind":"circle"}`: "radius: this is missing.",
		`{"kind":"circle","radius":1,"diameter":1}`: "diameter: give a radius or a diameter, not both.",
		`{"kind":"circle","radius":0}`:              "radius: must be greater than 0, not 0.",
		`{"kind":"circle","radius":1e-200}`:         "radius: is 1e-200, and sizes",
		`{"kind":"circle","radius":null}`:           "radius: must be a number, not empty.",
		`{"kind":"polygon","sides":[1,"2"]}`:        `sides: value 2 must be a number, not "2".`,
		`{"kind":"polygon","sides":[1,1,1,1]}`:      "sides: has 4 values, and the limit is 3.",
		`{"kind":"polygon","sides":1,"holes":""}`:   `holes: must be a number or "many", not empty.`,
		`{"kind":"group","of":[[]]}`:                "of.0: must be an object in braces, not a list.",
		deep:                                        strings.Repeat("around.", maxNesting) + "around: this is nested",
	} {
		if _, err := check(text); err == nil || !strings.HasPrefix(err.Error(), want) || !strings.HasPrefix(want, fault.Of(err).Field+": ") {
			t.Errorf("%.60s: got %v", text, err)
		}
	}
}

func TestTypedListsAreCheckedAndCopied(t *testing.T) {
	sides := []float64{1, 2}
	checked := testkit.Must(shapes.Check(JSON{"kind": "polygon", "sides": sides}, "shape"))
	sides[1] = math.NaN()
	if checked.Numbers("sides")[1] != 2 {
		t.Error("the result shares its list")
	}
	if _, err := shapes.Check(JSON{"kind": "polygon", "sides": sides}, "shape"); err == nil || err.Error() != "sides: value 2 must be a number, not NaN." {
		t.Errorf("got %v", err)
	}
}
