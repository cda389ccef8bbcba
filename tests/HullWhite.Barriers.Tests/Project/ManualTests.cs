using System.Text.RegularExpressions;

namespace HullWhite.Barriers.Tests.Project;

public partial class ManualTests
{
    private static readonly string Root = LayeringTests.Root;

    private static IEnumerable<string> Pages =>
        Directory.EnumerateFiles(Path.Combine(Root, "docs"), "*.md").Append(Path.Combine(Root, "README.md"));

    [Fact]
    public void TheReadmesCodeIsTheCompiledExample() =>
        Assert.Contains(
            $"```csharp\n{File.ReadAllText(Path.Combine(Root, "docs", "examples", "QuickStart", "Program.cs"))}```",
            File.ReadAllText(Path.Combine(Root, "README.md")),
            StringComparison.Ordinal);

    [Fact]
    public void EverySnippetIsPartOfACompiledExample()
    {
        string[] examples =
        [
            .. Directory.EnumerateDirectories(Path.Combine(Root, "docs", "examples"))
                .SelectMany(project => Directory.EnumerateFiles(project, "*.cs"))
                .Select(file => Unindented(File.ReadAllText(file))),
        ];
        string[] snippets = [.. from page in Pages from snippet in Found(Snippet(), page) select Unindented(snippet)];
        Assert.NotEmpty(snippets);
        Assert.All(snippets, snippet => Assert.True(
            examples.Any(example => example.Contains(snippet, StringComparison.Ordinal)),
            $"No example has these lines:{snippet}"));
    }

    [Fact]
    public void EveryMemberThatIsNamedExists()
    {
        ILookup<string, Type> types = typeof(Contract).Assembly.GetExportedTypes().ToLookup(type => type.Name);
        (string Type, string Member)[] named =
        [
            .. from page in Pages
               from name in Found(Member(), page)
               let parts = name.Split('.')
               let type = parts[0] == "pricer" ? nameof(BarrierPricer) : parts[0]
               where types.Contains(type)
               select (type, parts[1]),
        ];
        Assert.NotEmpty(named);
        Assert.All(named, name => Assert.NotEmpty(types[name.Type].SelectMany(type => type.GetMember(name.Member))));
    }

    [Fact]
    public void EveryLinkLeadsSomewhere()
    {
        string[] targets =
            [.. from page in Pages from link in Found(Link(), page) select Path.Combine(page, "..", link)];
        Assert.NotEmpty(targets);
        Assert.All(targets, target => Assert.True(Path.Exists(Path.GetFullPath(target)), target));
    }

    private static IEnumerable<string> Found(Regex pattern, string page) =>
        pattern.Matches(File.ReadAllText(page)).Select(match => match.Groups[1].Value);

    /// <summary>Each line between two line breaks, so that only whole lines match.</summary>
    private static string Unindented(string code) =>
        $"\n{string.Join('\n', code.Trim().Split('\n', StringSplitOptions.TrimEntries))}\n";

    [GeneratedRegex("```csharp(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Snippet();

    [GeneratedRegex(@"`(\w+\.[A-Z]\w+)")]
    private static partial Regex Member();

    [GeneratedRegex(@"\]\(([^)#:]+)[)#]")]
    private static partial Regex Link();
}
