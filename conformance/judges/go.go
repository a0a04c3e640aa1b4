// Judges Go files with go/parser.
//
// It reads a path from each line of standard input, and prints a line of JSON for each.
// With --verdicts it leaves the spans out.
package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"log"
	"os"
	"reflect"
	"strings"
)

// How the messages begin that are about what the grammar leaves to later checks.
var laterChecks = []string{
	"expected identifier on left side of :=",
	"expected expression",
	"expected array length, found '...'",
	"missing constant value",
	"invalid import path",
	"invalid line number",
	"invalid column number",
}

type verdict map[string]any

func isLeftToLater(message string) bool {
	for _, start := range laterChecks {
		if strings.HasPrefix(message, start) {
			return true
		}
	}
	return false
}

// go/parser goes on after an error, so one of syntax may follow one that is not.
func refusal(errors scanner.ErrorList) verdict {
	for _, each := range errors {
		if !isLeftToLater(each.Msg) {
			return verdict{"ok": false, "syntax": true, "message": each.Error()}
		}
	}
	return verdict{"ok": false, "syntax": false, "message": errors[0].Error()}
}

func isImplicit(node ast.Node) bool {
	empty, isEmpty := node.(*ast.EmptyStmt)
	return isEmpty && empty.Implicit
}

// Where the node's last token ends. End() is short by the carriage returns of a raw string,
// which is let pass, and runs up to the `}` after a label that has no statement.
func end(node ast.Node) token.Pos {
	var body []ast.Stmt
	switch node := node.(type) {
	case *ast.LabeledStmt:
		if isImplicit(node.Stmt) {
			return node.Colon + 1
		}
		return end(node.Stmt)
	case *ast.CaseClause:
		body = node.Body
	case *ast.CommClause:
		body = node.Body
	}
	if len(body) > 0 {
		return end(body[len(body)-1])
	}
	return node.End()
}

func spans(file *ast.File, offsets *token.File) [][3]any {
	found := [][3]any{}
	ast.Inspect(file, func(node ast.Node) bool {
		switch node.(type) {
		case ast.Stmt, ast.Expr, ast.Decl, ast.Spec, *ast.Field, *ast.FieldList:
			if !isImplicit(node) {
				kind := reflect.TypeOf(node).Elem().Name()
				found = append(found, [3]any{kind, offsets.Offset(node.Pos()), offsets.Offset(end(node))})
			}
		}
		return true
	})
	return found
}

func judge(path string, wantsSpans bool) verdict {
	text, err := os.ReadFile(path)
	if err != nil {
		log.Fatal(err)
	}
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, "", text, parser.SkipObjectResolution)
	if err != nil {
		return refusal(err.(scanner.ErrorList))
	}
	if !wantsSpans {
		return verdict{"ok": true}
	}
	return verdict{"ok": true, "spans": spans(file, files.File(file.Package))}
}

func main() {
	wantsSpans := len(os.Args) == 1
	if !wantsSpans && (len(os.Args) > 2 || os.Args[1] != "--verdicts") {
		fmt.Fprintln(os.Stderr, "usage: go [--verdicts] < paths")
		os.Exit(2)
	}
	paths, output := bufio.NewScanner(os.Stdin), json.NewEncoder(os.Stdout)
	for paths.Scan() {
		if err := output.Encode(judge(paths.Text(), wantsSpans)); err != nil {
			log.Fatal(err)
		}
	}
	if err := paths.Err(); err != nil {
		log.Fatal(err)
	}
}
