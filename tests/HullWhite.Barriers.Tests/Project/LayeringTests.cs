using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace HullWhite.Barriers.Tests.Project;

/// <summary>Dependencies between the source folders run one way.</summary>
public partial class LayeringTests
{
    // It stands in for parts of .NET, so any folder may use it.
    private const string Shims = "Shims";

    private static readonly string[] Heat =
    [
        "Volterra", "Heat/Problem", "Heat/Geometry", "Heat/Layers", "Heat/Fields", "Heat/Panels", "Heat/Marching",
        "Heat/Dates", "Heat/Rolls", "Heat/Solvers", "Heat/Risk", "Heat",
    ];

    private static readonly string[] Models = ["Models/Integrals", "Models/Curves", "Models"];
    private static readonly string[] Contracts = ["Contracts/Schedules", "Contracts", "Contracts/Payoffs"];
    private static readonly string[] Pricing =
        ["Pricing/Valuing", "Pricing/Risk", "Pricing/Exercise", "Pricing/Books", "Pricing", "Calibration"];
    private static readonly string[] All =
        ["Numerics", .. Heat, "Models/Functions", .. Models, .. Contracts, .. Pricing];

    // A folder may use those before it in any of these lists.
    private static readonly string[][] Orders =
    [
        ["Numerics", .. Heat],
        ["Numerics", "Models/Functions", .. Models],
        ["Numerics", "Models/Functions", .. Contracts],
    ];

    public static TheoryData<string> Folders => [.. All];

    internal static string Root => RootOf();

    private static string Source => Path.Combine(Root, "src", "HullWhite.Barriers");

    [Theory]
    [MemberData(nameof(Folders))]
    public void AFolderNamesOnlyTypesOfThoseBelowIt(string folder)
    {
        string[] order = Orders.FirstOrDefault(list => list.Contains(folder)) ?? All;
        IEnumerable<string> forbidden = All.Except(order[..(Array.IndexOf(order, folder) + 1)]);
        string code = Code(folder);
        Assert.NotEmpty(TypesOf(folder));
        string[] named = [.. forbidden.SelectMany(TypesOf).Where(type => Regex.IsMatch(code, $@"(?<![.\w]){type}\b"))];
        Assert.Empty(named);
    }

    [Fact]
    public void EveryFolderHasItsPlace()
    {
        IEnumerable<string> folders = Directory.EnumerateFiles(Source, "*.cs", SearchOption.AllDirectories)
            .Select(file => Path.GetRelativePath(Source, Path.GetDirectoryName(file)!).Replace('\\', '/'))
            .Where(folder => !folder.StartsWith("obj", StringComparison.Ordinal));
        Assert.Equal(All.Append(Shims).Order(), folders.Distinct().Order());
    }

    private static string RootOf([CallerFilePath] string file = "") =>
        Path.GetFullPath(Path.Combine(file, "..", "..", "..", ".."));

    private static IEnumerable<string> TypesOf(string folder) =>
        Declaration().Matches(Code(folder)).Select(match => match.Groups[1].Value);

    private static string Code(string folder)
    {
        IEnumerable<string> files = Directory.EnumerateFiles(Path.Combine(Source, folder), "*.cs");
        return CommentsAndStrings().Replace(string.Concat(files.Select(File.ReadAllText)), "");
    }

    [GeneratedRegex(@"^(?:public|internal) .*?\b(?:class|struct|enum|record) ([A-Z]\w+)", RegexOptions.Multiline)]
    private static partial Regex Declaration();

    [GeneratedRegex("//.*|\".*\"")]
    private static partial Regex CommentsAndStrings();
}
