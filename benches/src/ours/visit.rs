//! A visitor over typed views, declared by listing each view's accessors.

use std::hint::black_box;

pub trait Visit {
    /// Visits the view and all below it, and counts the nodes.
    fn count_nodes(self) -> usize;
}

/// Keeps the optimiser from dropping the search for a token.
pub fn leaf<T>(token: T) -> usize {
    black_box(token);
    0
}

/// `View { accessors that give one child; those that give an option or an iterator }`
macro_rules! visit_views {
    ($($view:ident { $($one:ident)* ; $($several:ident)* })*) => {$(
        impl Visit for $view<'_> {
            fn count_nodes(self) -> usize {
                1 $(+ self.$one().count_nodes())* $(+ self.$several().into_iter().map(Visit::count_nodes).sum::<usize>())*
            }
        }
    )*};
}

/// `Enum { the variants that are nodes }`
macro_rules! visit_choices {
    ($($choice:ident { $($variant:ident)* })*) => {$(
        impl Visit for $choice<'_> {
            fn count_nodes(self) -> usize {
                #[allow(unreachable_patterns, reason = "only some choices have tokens")]
                match self {
                    $(Self::$variant(view) => view.count_nodes(),)*
                    token => leaf(token),
                }
            }
        }
    )*};
}

mod json {
    use super::{Visit, leaf};
    use crate::ours::json::{Token, ast::*};

    impl Visit for Token<'_> {
        fn count_nodes(self) -> usize {
            leaf(self)
        }
    }

    visit_choices!(Value { Object Array });
    visit_views! {
        Document { value; }
        Object { ; members }
        Member { key value; }
        Array { ; items }
    }
}

mod lua {
    use super::{Visit, leaf};
    use crate::ours::lua::ast::*;

    visit_choices! {
        Statement {
            Empty Label Break Goto Do While Repeat If FunctionDeclaration LocalFunction Local Assignment
            NumericFor GenericFor Call MethodCall
        }
        Expr { Binary Unary Function Paren Index Member Call MethodCall Table }
        Entry { Binary Unary Function Paren Index Member Call MethodCall Table KeyedEntry NamedEntry }
        Prefix { Paren Index Member Call MethodCall }
        Variable { Index Member }
    }
    visit_views! {
        Chunk { body; }
        Block { ; statements result }
        Empty { ; }
        Label { ; }
        Break { ; }
        Goto { ; }
        Do { body; }
        While { condition body; }
        Repeat { body condition; }
        If { condition body; branches otherwise }
        Elseif { condition body; }
        Else { body; }
        FunctionDeclaration { name body; }
        FunctionName { ; }
        LocalFunction { body; }
        Local { ; bindings values }
        Binding { ; }
        Assignment { ; targets values }
        NumericFor { from to body; step }
        GenericFor { body; values }
        Return { ; values }
        Binary { lhs rhs; }
        Unary { operand; }
        Function { body; }
        Paren { inner; }
        Index { object key; }
        Member { object; }
        Call { callee; arguments }
        MethodCall { object; arguments }
        Table { ; entries }
        KeyedEntry { key value; }
        NamedEntry { value; }
    }
}

mod graphql {
    use super::{Visit, leaf};
    use crate::ours::graphql::ast::*;

    visit_choices! {
        Definition {
            Operation Fragment Schema ScalarType ObjectType InterfaceType UnionType EnumType InputType
            DirectiveDefinition SchemaExtension ScalarExtension ObjectExtension InterfaceExtension UnionExtension
            EnumExtension InputExtension
        }
        Selection { Field FragmentSpread InlineFragment }
        Value { List Object Variable }
        ConstValue { List Object }
        Type { NamedType ListType }
    }
    visit_views! {
        Document { ; definitions }
        Operation { selection_set; variables directives }
        VariableDefinition { variable type_; default directives }
        Fragment { selection_set; directives }
        SelectionSet { ; selections }
        Field { ; arguments directives selection_set }
        FragmentSpread { ; directives }
        InlineFragment { selection_set; directives }
        List { ; items }
        Object { ; fields }
        Variable { ; }
        ObjectField { value; }
        Argument { value; }
        Directive { ; arguments }
        NamedType { ; }
        ListType { item; }
        Schema { ; directives operations }
        ScalarType { ; directives }
        ObjectType { ; directives fields }
        InterfaceType { ; directives fields }
        UnionType { ; directives }
        EnumType { ; directives values }
        InputType { ; directives fields }
        DirectiveDefinition { ; arguments }
        SchemaExtension { ; directives operations }
        ScalarExtension { ; directives }
        ObjectExtension { ; directives fields }
        InterfaceExtension { ; directives fields }
        UnionExtension { ; directives }
        EnumExtension { ; directives values }
        InputExtension { ; directives fields }
        RootOperation { ; }
        FieldDefinition { type_; arguments directives }
        InputValue { type_; default directives }
        EnumValue { ; directives }
    }
}
