using System.Text.Json.Nodes;
using HullWhite.Barriers.Benchmarks.Commands;
using HullWhite.Barriers.Reference;

namespace HullWhite.Barriers.Tests.Project;

public class CommandTests
{
    [Fact]
    public void CasesPricesWhatItCanAndReportsTheRest()
    {
        string stored = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Cases", "paper.json"));
        JsonNode good = JsonNode.Parse(stored)![0]!.DeepClone(), bad = good.DeepClone();
        JsonNode expected = good["expected"]!;
        good.AsObject().Remove("expected");
        bad["payoff"]!["expiry"] = 9;
        string file = Path.GetTempFileName();
        File.WriteAllText(file, new JsonArray(bad, new JsonObject { ["id"] = "empty" }, good).ToJsonString());

        JsonObject[] lines = Lines(
            output => CasesCommand.Run(
                file,
                new Flags(
                    ["--greeks", "--method", "hp", "--tolerance", "1e-11"], "--greeks", "--method", "--tolerance"),
                output));
        File.Delete(file);
        Assert.Equal(
            ["id error", "id error", "id price errorEstimate microseconds delta gamma"],
            lines.Select(line => string.Join(' ', line.Select(pair => pair.Key))));
        Assert.StartsWith("expiry is 9", (string?)lines[0]["error"], StringComparison.Ordinal);
        Assert.Equal((double)expected["price"]!, (double)lines[2]["price"]!, 1e-11);
        AssertRelative((double)expected["gamma"]!, (double)lines[2]["gamma"]!, 1e-6);
    }

    [Fact]
    public void AShortSweepKeepsItsPromises()
    {
        var flags = new Flags(["--count", "1000"], "--count");
        Assert.Equal(1000, (int)Lines(output => SweepCommand.Run(flags, output))[^1]["contracts"]!);
    }

    [Fact]
    public void AShortSweepOfTermSheetsKeepsItsPromises()
    {
        var flags = new Flags(["--count", "80"], "--count");
        JsonObject summary = Lines(output => SheetSweepCommand.Run(flags, output))[^1];
        Assert.Equal(80, (int)summary["contracts"]!);
        Assert.InRange((int)summary["compared"]!["curve"]!, 1, 80);
    }

    [Theory]
    [InlineData("term-sheets")]
    [InlineData("exercise")]
    public void CasesPricesEveryTermSheetWithItsGreeks(string name)
    {
        string file = Path.Combine(AppContext.BaseDirectory, "Cases", name + ".json");
        JsonObject[] lines = Lines(output => CasesCommand.Run(file, new Flags(["--greeks"], "--greeks"), output));
        Assert.All(CaseFile.Load(name), (entry, i) =>
        {
            Assert.Equal(entry.Expected!.Price, (double)lines[i]["price"]!, 1e-9 + entry.Expected.Uncertainty);
            AssertRelative(entry.Expected.Delta!.Value, (double)lines[i]["delta"]!, 1e-6, 1e-7);
            AssertRelative(entry.Expected.Gamma!.Value, (double)lines[i]["gamma"]!, 1e-6, 1e-5);
        });
    }

    private static JsonObject[] Lines(Func<TextWriter, int> command)
    {
        using var output = new StringWriter();
        Assert.Equal(0, command(output));
        return
        [
            .. output.ToString().Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(
                line => JsonNode.Parse(line)!.AsObject()),
        ];
    }
}
