using HullWhite.Barriers.Examples;

Dictionary<string, Action[]> examples = new()
{
    ["paper"] = [PaperGrid.Run],
    ["trade"] = [OneTrade.Run],
    ["risk"] = [FromQuotesToRisk.Run, Quotes.Run],
    ["terms"] = [TermSheets.Run],
    ["exercise"] = [Bermudan.Run, CallableBond.Run],
    ["qlnet"] = [CurveFromQLNet.Run, TradesFromQLNet.Run],
    ["heat"] = [FirstPassage.Run],
};
examples["desk"] = [.. examples["risk"], .. examples["terms"], .. examples["exercise"]];
examples["all"] = [.. examples.Values.SelectMany(group => group).Distinct()];

string[] chosen = args is [] ? ["paper", "trade"] : args;
if (!chosen.All(examples.ContainsKey))
{
    Console.Error.WriteLine($"Choose from: {string.Join(", ", examples.Keys)}.");
    return 2;
}

foreach (Action example in chosen.SelectMany(name => examples[name]))
{
    example();
    Console.WriteLine();
}

return 0;
