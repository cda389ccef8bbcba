using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace HullWhite.Barriers.Tests.Project;

/// <summary>Dependencies between the source folders run one way.</summary>
public partial class LayeringTests
{
    internal static string Root => RootOf();

    [Theory]
    [InlineData("Numerics", "Volterra Heat Models Contracts Pricing Calibration")]
    [InlineData("Volterra", "Heat Models Contracts Pricing Calibration")]
    [InlineData("Heat", "Models Contracts Pricing Calibration")]
    [InlineData("Models", "Volterra Heat Contracts Pricing Calibration")]
    [InlineData("Contracts", "Volterra Heat Models/Curves Pricing Calibration")]
    [InlineData("Pricing", "Calibration")]
    public void AFolderNamesNoTypeOfThoseAboveIt(string folder, string above)
    {
        string[] types = [.. above.Split(' ').SelectMany(other => Declaration().Matches(Code(other))).Select(match => match.Groups[1].Value)];
        string code = Code(folder);
        Assert.NotEmpty(types);
        Assert.NotEmpty(code);
        Assert.DoesNotContain(types, type => Regex.IsMatch(code, $@"(?<![.\w]){type}\b"));
    }

    private static string RootOf([CallerFilePath] string file = "") => Path.GetFullPath(Path.Combine(file, "..", "..", "..", ".."));

    private static string Code(string folder) => CommentsAndStrings().Replace(
        string.Concat(Directory.EnumerateFiles(Path.Combine(Root, "src", "HullWhite.Barriers", folder), "*.cs", SearchOption.AllDirectories).Select(File.ReadAllText)), "");

    [GeneratedRegex(@"^(?:public|internal) .*?\b(?:class|struct|enum|record) ([A-Z]\w+)", RegexOptions.Multiline)]
    private static partial Regex Declaration();

    [GeneratedRegex("//.*|\".*\"")]
    private static partial Regex CommentsAndStrings();
}
