using System.Text.RegularExpressions;

namespace HullWhite.Barriers.Tests.Project;

public partial class ManualTests
{
    private static readonly string Root = LayeringTests.Root;

    [Fact]
    public void TheReadmesCodeIsTheCompiledExample() =>
        Assert.Contains($"```csharp\n{File.ReadAllText(Path.Combine(Root, "docs", "examples", "QuickStart", "Program.cs"))}```", File.ReadAllText(Path.Combine(Root, "README.md")), StringComparison.Ordinal);

    [Fact]
    public void EveryLinkLeadsSomewhere()
    {
        string[] targets =
        [
            .. from page in Directory.EnumerateFiles(Path.Combine(Root, "docs"), "*.md").Append(Path.Combine(Root, "README.md"))
               from link in Link().Matches(File.ReadAllText(page))
               select Path.Combine(page, "..", link.Groups[1].Value),
        ];
        Assert.NotEmpty(targets);
        Assert.All(targets, target => Assert.True(Path.Exists(Path.GetFullPath(target)), target));
    }

    [GeneratedRegex(@"\]\(([^)#:]+)[)#]")]
    private static partial Regex Link();
}
