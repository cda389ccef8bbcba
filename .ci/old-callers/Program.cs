// Writes calls to every member of a release in many forms, and keeps those that compile against it. Against the new
// build they must compile and mean the same, and once compiled against the release they must still link.
using OldCallers;

if (args is not [string release, string modern, string standard])
{
    Console.Error.WriteLine("Give three assemblies: the release, the net10.0 build and the netstandard2.0 build.");
    return 2;
}

string[] candidates = [.. new CallForms([.. new Caller(release, []).LibraryTypes]).All.Distinct()];
Task<Call[]> judged = Task.Run(new Caller(modern, candidates).Judge);
(Call Before, Call Now)[] calls =
    [.. new Caller(release, candidates).Judge().Zip(await judged).Where(pair => pair.First.Complaint is null)];

// Calls of one member link alike, so one of each will do.
string[] linked =
    [.. calls.Select(call => call.Before).DistinctBy(call => call.Member ?? call.Text).Select(call => call.Text)];
string[] faults =
[
    .. calls.Select(call => Difference(call.Before, call.Now)).OfType<string>(),
    .. new Caller(release, linked).LinkFaults(modern),

    // A library built for .NET Standard 2.0 is given the net10.0 build when its application runs on .NET 10.
    .. new Caller(standard, linked).LinkFaults(modern),
];
Array.ForEach(faults, Console.Error.WriteLine);
Console.WriteLine($"Of {calls.Length} calls written for the release, {faults.Length} broke.");
return calls.Length > 0 && faults.Length == 0 ? 0 : 1;

static string? Difference(Call before, Call now) =>
    now.Complaint is not null ? $"No longer compiles: {now.Text}: {now.Complaint}"
    : before.Meaning.Except(now.Meaning).FirstOrDefault() is { } lost ? $"Changed meaning: {now.Text} had {lost}"
    : null;
