using Microsoft.CodeAnalysis;

namespace OldCallers;

/// <summary>
/// The ways in which a program might use each public member. Some do not compile, and are dropped later.
/// <c>Any&lt;T&gt;()</c> is a value of type T.
/// </summary>
internal sealed class CallForms(INamedTypeSymbol[] types)
{
    // These have no type of their own, so they are the first to become ambiguous.
    private static readonly string[] Typeless = ["default", "null", "[]"];

    public IEnumerable<string> All => types.SelectMany(UsesOf);

    private static string Any(object type) => $"Any<{type}>()";

    private static string Owner(ISymbol member) =>
        member.IsStatic ? $"{member.ContainingType}" : Any(member.ContainingType);

    private static IEnumerable<INamedTypeSymbol> BasesOf(ITypeSymbol type) =>
        type.BaseType is { } parent ? [parent, .. BasesOf(parent)] : [];

    private static IEnumerable<string> MethodGroups(IMethodSymbol method)
    {
        string group = $"{Owner(method)}.{method.Name}";
        ITypeSymbol[] signature = [.. method.Parameters.Select(parameter => parameter.Type), method.ReturnType];
        yield return $"_ = Take<Func<{string.Join<ITypeSymbol>(", ", signature)}>>({group})";
        if (method.Parameters is [var only])
        {
            yield return $"_ = {Any($"IEnumerable<{only.Type}>")}.Select({group})";
        }
    }

    /// <summary>The required parameters with each run of optional ones, and with each optional one alone.</summary>
    private static IEnumerable<IParameterSymbol[]> ParameterLists(IMethodSymbol method)
    {
        IParameterSymbol[] required = [.. method.Parameters.Where(parameter => !parameter.IsOptional)];
        yield return required;
        foreach (IParameterSymbol optional in method.Parameters.Skip(required.Length))
        {
            yield return [.. method.Parameters.Take(optional.Ordinal + 1)];
            yield return [.. required, optional];
        }
    }

    private IEnumerable<string> UsesOf(INamedTypeSymbol type) =>
    [
        .. BasesOf(type).Concat(type.AllInterfaces).Select(parent => $"_ = Take<{parent}>({Any(type)})"),
        .. type.GetMembers().Where(member => member.DeclaredAccessibility == Accessibility.Public).SelectMany(UsesOf),
    ];

    private IEnumerable<string> UsesOf(ISymbol member) => member switch
    {
        IFieldSymbol => [$"_ = {Owner(member)}.{member.Name}"],
        IPropertySymbol =>
            [$"_ = {Owner(member)}.{member.Name}", $"_ = {Owner(member)} with {{ {member.Name} = default }}"],
        IMethodSymbol { MethodKind: MethodKind.Conversion } method =>
            [$"_ = Take<{method.ReturnType}>({Any(method.Parameters[0].Type)})"],
        IMethodSymbol { Name: WellKnownMemberNames.EqualityOperatorName, ContainingType: var type } =>
            [$"_ = {Any(type)} == default", $"_ = {Any(type)} == {Any(type)}", $"_ = {Any(type)} != {Any(type)}"],
        IMethodSymbol { MethodKind: MethodKind.Constructor } method =>
            ArgumentLists(method).Select(list => $"_ = new {method.ContainingType}({list})"),
        IMethodSymbol { MethodKind: MethodKind.Ordinary, CanBeReferencedByName: true } method =>
            ArgumentLists(method).Select(list => $"{Owner(method)}.{method.Name}({list})").Concat(MethodGroups(method)),
        _ => [],
    };

    /// <summary>
    /// All arguments in one form, by position and by name; then each in each of its forms, while the others have their
    /// own types or are all default.
    /// </summary>
    private IEnumerable<string> ArgumentLists(IMethodSymbol method) => ParameterLists(method).SelectMany(parameters =>
    {
        string[][] forms = [.. parameters.Select(FormsOf)];
        string[] AllAs(string? word) => [.. forms.Select(own => own.FirstOrDefault(form => form == word) ?? own[0])];
        string[][] uniform = [AllAs(null), .. Typeless.Select(AllAs)];
        IEnumerable<string[]> varied =
            from others in uniform[..2]
            from i in Enumerable.Range(0, forms.Length)
            from form in forms[i]
            select (string[])[.. others[..i], form, .. others[(i + 1)..]];
        return uniform.Select(arguments => Written(parameters, arguments, isNamed: true))
            .Concat(uniform.Concat(varied).Select(arguments => Written(parameters, arguments, isNamed: false)));
    });

    /// <summary>An argument that follows a gap is always named.</summary>
    private static string Written(IParameterSymbol[] parameters, string[] arguments, bool isNamed) => string.Join(
        ", ", parameters.Select((to, i) => isNamed || to.Ordinal != i ? $"{to.Name}: {arguments[i]}" : arguments[i]));

    /// <summary>What might be written for a parameter. The first has exactly its type.</summary>
    private string[] FormsOf(IParameterSymbol parameter) => parameter.RefKind == RefKind.Out
        ? ["out _"]
        : [Any(parameter.Type), "default", .. FormsOf((INamedTypeSymbol)parameter.Type)];

    private IEnumerable<string> FormsOf(INamedTypeSymbol type) => type switch
    {
        { SpecialType: SpecialType.System_Double } => ["0", "0.5"],
        { Name: "Nullable" } => ["null", "0", "0.5"],
        { IsValueType: true } => ["new()"],
        { Name: "Func" } => ["null", "x => x", "Math.Exp"],
        { Name: "IEnumerable" } => ["null", "[]", .. KindsOf(type.TypeArguments[0]).SelectMany(Sequences)],
        _ => ["null", "new()", "0", "0.5", .. KindsOf(type).Select(Any)],
    };

    private static string[] Sequences(ITypeSymbol item) =>
        [$"[{Any(item)}]", Any($"{item}[]"), Any($"List<{item}>"), Any($"IEnumerable<{item}>")];

    /// <summary>A type and those derived from it.</summary>
    private IEnumerable<ITypeSymbol> KindsOf(ITypeSymbol type) =>
        [type, .. types.Where(other => BasesOf(other).Contains(type, SymbolEqualityComparer.Default))];
}
