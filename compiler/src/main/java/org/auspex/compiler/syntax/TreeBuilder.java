package org.auspex.compiler.syntax;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.Token;
import org.auspex.grammar.AuspexParser;
import org.auspex.runtime.data.value.Scalar;
import org.jspecify.annotations.Nullable;

/** Turns the parser's contexts into the immutable syntax tree. */
record TreeBuilder(Source source, Problems problems) {
    Statement statement(AuspexParser.StatementContext context) {
        if (context instanceof AuspexParser.SeedContext seed) {
            return new Statement.SeedLine(name(seed.value));
        } else if (context instanceof AuspexParser.InclusionContext inclusion) {
            return new Statement.Import(string(inclusion.path));
        } else if (context instanceof AuspexParser.BindingContext binding) {
            return binding.parameters() != null
                    ? function(binding)
                    : new Statement.Binding(name(binding.word), name(binding.name()), expression(binding.expression()));
        } else if (context instanceof AuspexParser.BlockContext block) {
            return new Statement.Group(
                    name(block.word),
                    name(block.name()),
                    block.entries().entry().stream().flatMap(this::lines).toList());
        } else if (context instanceof AuspexParser.ExpectContext expect) {
            return new Statement.Expect(expression(expect.expression()));
        }
        AuspexParser.ReportContext report = (AuspexParser.ReportContext) context;
        return new Statement.Report(
                string(report.title),
                report.items().item().stream().flatMap(this::items).toList());
    }

    private Statement function(AuspexParser.BindingContext context) {
        if (context.word.getType() != AuspexParser.LET) {
            problems.error(name(context.word).span(), "a function is declared with `let`", "write `let`");
        }
        Map<String, Statement.Formal> parameters = new LinkedHashMap<>();
        for (Expression.Argument written : arguments(context.parameters().arguments())) {
            Optional<Name> name = written.label()
                    .or(() -> written.value() instanceof Expression.Reference bare
                            ? Optional.of(new Name(bare.name(), bare.span()))
                            : Optional.empty());
            if (name.isEmpty()) {
                problems.error(
                        written.value().span(),
                        "a parameter must be a name",
                        "write `x`, or `x: 1` to give it a default");
                return new Statement.Broken(name(context.name()));
            } else if (parameters.put(
                            name.get().text(),
                            new Statement.Formal(name.get(), written.label().map(label -> written.value())))
                    != null) {
                problems.error(name.get().span(), "the parameter `" + name.get().text() + "` is declared twice", "");
            }
        }
        return new Statement.Function(
                name(context.name()),
                List.copyOf(parameters.values()),
                expression(context.expression()),
                source.commentAbove(context.word.getStartIndex()));
    }

    private Expression collection(AuspexParser.CollectionContext context) {
        List<Expression.Argument> items = arguments(context.arguments());
        if (context.clause().isEmpty()) {
            return new Expression.Brackets(items, span(context));
        }
        if (items.size() > 1 || items.get(0).label().isPresent()) {
            problems.error(
                    span(context.arguments()),
                    "a list made by rule has one expression before `for`",
                    "for several at each turn, put them in brackets of their own");
        } else if (context.clause(0).FOR() == null) {
            problems.error(span(context.clause(0)), "`if` in a list must follow a `for`", Habits.CONDITIONAL);
        }
        return new Expression.Comprehension(
                items.get(0).value(),
                context.clause().stream()
                        .map(clause -> new Expression.Clause(
                                Optional.ofNullable(clause.name()).map(this::name), expression(clause.expression())))
                        .toList(),
                span(context));
    }

    private Stream<Statement.Line> lines(AuspexParser.EntryContext context) {
        if (context instanceof AuspexParser.OptionContext option) {
            return Stream.of(new Statement.Option(name(option.name()), expression(option.expression())));
        } else if (context instanceof AuspexParser.UnknownsContext unknowns) {
            return unknowns.unknown().stream()
                    .map(unknown -> new Statement.Unknown(
                            name(unknowns.word),
                            name(unknown.name()),
                            Optional.ofNullable(unknown.expression()).map(this::expression)));
        } else if (context instanceof AuspexParser.GivenContext given) {
            return Stream.of(new Statement.Given(
                    expression(given.that), Optional.ofNullable(given.prior).map(this::expression)));
        }
        AuspexParser.EquationContext equation = (AuspexParser.EquationContext) context;
        return Stream.of(new Statement.Relation(
                expression(equation.left),
                equation.op.getType() == AuspexParser.TILDE,
                expression(equation.right),
                span(equation.left).through(span(equation.right))));
    }

    private Stream<Statement.ReportItem> items(AuspexParser.ItemContext context) {
        if (context instanceof AuspexParser.ShowContext show) {
            return show.shown().stream()
                    .map(shown -> new Statement.Shown(
                            expression(shown.expression()),
                            shown.title == null ? "" : string(shown.title).text(),
                            shown.unit == null ? "" : string(shown.unit).text()));
        }
        AuspexParser.TextContext text = (AuspexParser.TextContext) context;
        return Stream.of(
                new Statement.Paragraph(string(text.STRING().getSymbol()).text(), text.HEADING() != null));
    }

    private Expression expression(AuspexParser.ExpressionContext context) {
        if (context instanceof AuspexParser.NotContext not) {
            return new Expression.Unary(name(not.NOT().getSymbol()), expression(not.expression()), span(context));
        } else if (context instanceof AuspexParser.AndContext and) {
            return new Expression.Binary(
                    name(and.AND().getSymbol()),
                    expression(and.expression(0)),
                    expression(and.expression(1)),
                    span(context));
        } else if (context instanceof AuspexParser.OrContext or) {
            return new Expression.Binary(
                    name(or.OR().getSymbol()),
                    expression(or.expression(0)),
                    expression(or.expression(1)),
                    span(context));
        }
        AuspexParser.ComparisonContext chain = (AuspexParser.ComparisonContext) context;
        List<Expression> operands = chain.sum().stream().map(this::sum).toList();
        return operands.size() == 1
                ? operands.get(0)
                : new Expression.Comparison(
                        operands,
                        chain.comparator().stream()
                                .map(operator -> name(operator.getStart()))
                                .toList(),
                        span(context));
    }

    private Expression sum(AuspexParser.SumContext context) {
        Span span = span(context);
        if (context instanceof AuspexParser.FieldContext field) {
            return new Expression.Field(sum(field.sum()), name(field.name()), span);
        } else if (context instanceof AuspexParser.IndexContext index) {
            return new Expression.Index(sum(index.sum()), expression(index.expression()), span);
        } else if (context instanceof AuspexParser.PowerContext power) {
            return new Expression.Binary(name(power.op), sum(power.sum(0)), sum(power.sum(1)), span);
        } else if (context instanceof AuspexParser.ProductContext product) {
            return new Expression.Binary(name(product.op), sum(product.sum(0)), sum(product.sum(1)), span);
        } else if (context instanceof AuspexParser.AdditionContext addition) {
            return new Expression.Binary(name(addition.op), sum(addition.sum(0)), sum(addition.sum(1)), span);
        } else if (context instanceof AuspexParser.SignContext sign) {
            return new Expression.Unary(name(sign.op), sum(sign.sum()), span);
        } else if (context instanceof AuspexParser.CallContext call) {
            return new Expression.Invocation(name(call.name()), arguments(call.arguments()), span);
        } else if (context instanceof AuspexParser.CollectionContext collection) {
            return collection(collection);
        } else if (context instanceof AuspexParser.RangeContext range) {
            return new Expression.Binary(name(range.op), sum(range.sum(0)), sum(range.sum(1)), span);
        } else if (context instanceof AuspexParser.GroupContext group) {
            return expression(group.expression());
        } else if (context instanceof AuspexParser.ReferenceContext) {
            return new Expression.Reference(context.getText(), span);
        } else if (context instanceof AuspexParser.StringContext) {
            return new Expression.Literal(Scalar.of(string(context.getStart()).text()), span);
        } else if (context instanceof AuspexParser.TruthContext) {
            return new Expression.Literal(Scalar.of(context.getText().equals("true")), span);
        }
        double number = Double.parseDouble(context.getText());
        if (Double.isInfinite(number)) {
            problems.error(span, "this number is too large", "the largest is about 1.8e308");
        }
        return new Expression.Literal(Scalar.of(number), span);
    }

    private List<Expression.Argument> arguments(AuspexParser.@Nullable ArgumentsContext context) {
        return context == null
                ? List.of()
                : context.argument().stream().map(this::argument).toList();
    }

    private Expression.Argument argument(AuspexParser.ArgumentContext context) {
        Optional<Name> label = labelOf(context);
        if (label.isPresent() && context.separator.getType() == AuspexParser.ASSIGN) {
            problems.error(
                    SpecParser.span(source, context.separator),
                    "a named argument takes a colon",
                    "write `" + label.get().text() + ": ...`");
        }
        return new Expression.Argument(label, expression(context.expression()));
    }

    private Optional<Name> labelOf(AuspexParser.ArgumentContext context) {
        if (context.separator == null) {
            return Optional.empty();
        }
        return Optional.of(context.label != null ? string(context.label) : name(context.name()));
    }

    /** Only {@code \"}, {@code \\} and {@code \n} are escapes; any other backslash stands for itself. */
    private Name string(Token token) {
        String quoted = token.getText();
        StringBuilder text = new StringBuilder();
        for (int i = 1; i < quoted.length() - 1; i++) {
            boolean escape = quoted.charAt(i) == '\\' && "\"\\n".indexOf(quoted.charAt(i + 1)) >= 0;
            char character = escape ? quoted.charAt(++i) : quoted.charAt(i);
            text.append(escape && character == 'n' ? '\n' : character);
        }
        return new Name(text.toString(), SpecParser.span(source, token));
    }

    private Name name(AuspexParser.NameContext context) {
        return name(context.getStart());
    }

    private Name name(Token token) {
        return new Name(token.getText(), SpecParser.span(source, token));
    }

    private Span span(ParserRuleContext context) {
        return SpecParser.span(source, context.getStart()).through(SpecParser.span(source, context.getStop()));
    }
}
