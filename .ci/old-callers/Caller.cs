using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Loader;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace OldCallers;

/// <summary>A program with one method for each call, compiled against one build of the library.</summary>
internal sealed class Caller
{
    private const string Preamble = """
        #nullable enable annotations
        using System;
        using System.Collections.Generic;
        using System.Linq;
        using static Values;
        static class Values
        {
            public static T Any<T>() => default;
            public static T Take<T>(T value) => value;
        }

        """;

    private static readonly MetadataReference[] Framework =
    [
        .. Directory.EnumerateFiles(RuntimeEnvironment.GetRuntimeDirectory(), "*.dll")
            .Where(path => !path.Contains(".Native.", StringComparison.Ordinal))
            .Where(path => Path.GetFileName(path).Split('.')[0] is "System" or "netstandard")
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    private readonly string[] _texts;
    private readonly MetadataReference _library;
    private readonly CSharpCompilation _compilation;

    public Caller(string library, string[] texts)
    {
        IEnumerable<string> methods = texts.Select((text, i) => $"public static void M{i}() {{ {text}; }}");
        _texts = texts;
        _library = MetadataReference.CreateFromFile(library);
        _compilation = CSharpCompilation.Create(
            "Caller",
            [CSharpSyntaxTree.ParseText($"{Preamble}static class Calls {{\n{string.Join('\n', methods)}\n}}")],
            [.. Framework, _library],
            new(OutputKind.DynamicallyLinkedLibrary));
    }

    public IEnumerable<INamedTypeSymbol> LibraryTypes =>
        PublicTypes(((IAssemblySymbol)_compilation.GetAssemblyOrModuleSymbol(_library)!).GlobalNamespace);

    public Call[] Judge()
    {
        SyntaxTree tree = _compilation.SyntaxTrees[0];
        SemanticModel model = _compilation.GetSemanticModel(tree);
        ILookup<int, string> complaints = _compilation.GetDiagnostics()
            .Where(diagnostic => diagnostic.Severity >= DiagnosticSeverity.Warning)
            .ToLookup(diagnostic => LineOf(diagnostic.Location), diagnostic => diagnostic.GetMessage(null));
        IEnumerable<ExpressionSyntax> calls = tree.GetRoot().DescendantNodes().OfType<ExpressionStatementSyntax>()
            .Select(statement => (statement.Expression as AssignmentExpressionSyntax)?.Right ?? statement.Expression);
        return [.. calls.Zip(_texts, CallOf)];

        Call CallOf(ExpressionSyntax syntax, string text)
        {
            IOperation? call = model.GetOperation(syntax);
            string? complaint = complaints[LineOf(syntax.GetLocation())].FirstOrDefault();
            return new(text, complaint, MemberOf(call), MeaningOf(call));
        }
    }

    /// <summary>The calls that the runtime cannot link when it is given another build. None is run.</summary>
    public IEnumerable<string> LinkFaults(string library)
    {
        using var image = new MemoryStream();
        if (!_compilation.Emit(image).Success)
        {
            return ["A program that does not compile cannot be linked."];
        }

        image.Position = 0;
        var context = new AssemblyLoadContext(name: null);
        context.LoadFromAssemblyPath(Path.GetFullPath(library));
        Type calls = context.LoadFromStream(image).GetType("Calls")!;
        return _texts.Select((_, i) => LinkFault(calls.GetMethod($"M{i}")!)).OfType<string>().Distinct();
    }

    private static string? LinkFault(MethodInfo method)
    {
        try
        {
            RuntimeHelpers.PrepareMethod(method.MethodHandle);
            return null;
        }
        catch (Exception error) when (error is MemberAccessException or TypeLoadException)
        {
            return $"No longer links: {error.Message}";
        }
    }

    private static IEnumerable<INamedTypeSymbol> PublicTypes(INamespaceSymbol space) => space.GetTypeMembers()
        .Where(type => type.DeclaredAccessibility == Accessibility.Public)
        .Concat(space.GetNamespaceMembers().SelectMany(PublicTypes));

    private static string? MemberOf(IOperation? call) => call switch
    {
        IInvocationOperation { TargetMethod: { IsGenericMethod: false } method } => method.ToString(),
        IObjectCreationOperation creation => creation.Constructor?.ToString(),
        _ => null,
    };

    // A call that can only throw must still compile, but has no meaning to keep.
    private static string[] MeaningOf(IOperation? call) => call is null || ArgumentsOf(call).Any(IsForbiddenNull)
        ? []
        : [$"type {call.Type}", $"value {call.ConstantValue}", .. ArgumentsOf(call).Select(Received)];

    private static IEnumerable<IArgumentOperation> ArgumentsOf(IOperation call) =>
        call.ChildOperations.OfType<IArgumentOperation>();

    private static bool IsForbiddenNull(IArgumentOperation argument) =>
        argument.Parameter is { Type.IsReferenceType: true, NullableAnnotation: NullableAnnotation.NotAnnotated }
        && argument.Value.ConstantValue is { HasValue: true, Value: null };

    private static string Received(IArgumentOperation argument) => argument.ArgumentKind == ArgumentKind.DefaultValue
        ? $"{argument.Parameter!.Name} = {argument.Parameter.ExplicitDefaultValue ?? "default"}"
        : $"{argument.Parameter!.Name} = {argument.Syntax}";

    private static int LineOf(Location place) => place.GetLineSpan().StartLinePosition.Line;
}
