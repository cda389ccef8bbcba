using HullWhite.Barriers.Examples;

Dictionary<string, Action> examples = new()
{
    ["paper"] = PaperGrid.Run,
    ["trade"] = OneTrade.Run,
    ["desk"] = FromQuotesToRisk.Run,
    ["qlnet"] = CurveFromQLNet.Run,
    ["heat"] = FirstPassage.Run,
};
string[] chosen = args switch { [] => ["paper", "trade"], ["all"] => [.. examples.Keys], _ => args };
if (!chosen.All(examples.ContainsKey))
{
    Console.Error.WriteLine($"Choose from: {string.Join(", ", examples.Keys)}, all.");
    return 2;
}

foreach (string name in chosen)
{
    examples[name]();
    Console.WriteLine();
}

return 0;
