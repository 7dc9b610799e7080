function result = handsoff(sys, state, varargin)
%HANDSOFF Plans the inputs of least fuel for a linear model, in MATLAB or Octave.
%   RESULT = HANDSOFF(SYS, STATE, KEY, VALUE, ...) runs "handsoff solve" on the ss, tf or zpk
%   model SYS from STATE. The keys are those of the problem file:
%
%     plan = handsoff(ss([0 1; 1 0], [0; 1], [1 0], 0), [2.3; -2.6], ...
%                     'samplePeriod', 0.01, 'inputMax', 1);
%
%   A continuous model needs 'samplePeriod'. A key inside another is written 'target.state', or
%   given in a struct. A list of names, or of numbers and words, is a cell array.
%   Two more options are not keys:
%
%     'command'  'solve' (the default), 'analyze', 'simulate' or 'tune'
%     'flags'    a cell array for the command line, such as {'--predict', 100}
%
%   RESULT has the fields that --json prints, such as outcome, objective, and inputs with a row for
%   each step. RESULT.model is ss(SYS): the states of a transfer function are those of this model.
%   Several results come as a cell array. Without a plan there is a warning, and bad input is an
%   error.

  if nargin < 2 || mod(numel(varargin), 2) ~= 0 || ~iscellstr(varargin(1:2:end))
    error('handsoff:usage', 'Give a model, a state, and then pairs of a key and its value.');
  end
  if ~(isa(sys, 'ss') || isa(sys, 'tf') || isa(sys, 'zpk'))
    error('handsoff:usage', 'The model is a %s; give ss(A, B, C, D) or a tf.', class(sys));
  end
  model = ss(sys);
  problem = problemOf(model);
  problem.state = state;
  command = 'solve';
  flags = {};
  for k = 1:2:numel(varargin)
    [key, value] = varargin{k:k + 1};
    switch folded(key)
      case 'command'
        command = validatestring(value, {'solve', 'analyze', 'simulate', 'tune'});
      case 'flags'
        flags = value;
      case {'sampleperiod', 'plant.sampleperiod'}
        if model.Ts > 0 && ~isequal(value, model.Ts)
          error('handsoff:usage', 'The model is sampled at %g s; resample it with d2d.', model.Ts);
        end
        problem.plant.samplePeriod = value;
      otherwise
        problem = withKey(problem, strsplit(key, '.'), value);
    end
  end
  if ~iscell(flags)
    error('handsoff:usage', 'Give the flags as a cell array, such as {''--predict'', 100}.');
  end

  result = runCommand(command, problem, flags);
  for k = 1:numel(result)
    result{k} = rmfield(result{k}, 'file');
    result{k}.model = model;
  end
  if isscalar(result)
    result = result{1};
  end
end

function problem = problemOf(model)
  if ismethod(model, 'hasdelay') && hasdelay(model)
    error('handsoff:usage', 'The model has delays; make them states with c2d and absorbDelay.');
  end
  % ssdata would remove E too, but it may change the states in doing so.
  [a, b, ~, ~, e] = dssdata(model);
  if ~isequal(e, eye(size(a)))
    if rcond(e) < eps
      error('handsoff:usage', 'The model''s E is singular; eliminate its algebraic states.');
    end
    a = e \ a;
    b = e \ b;
  end
  times = {'discrete', 'continuous'};
  problem.plant.time = times{1 + (model.Ts == 0)};
  problem.plant.a = num2cell(a, 2);
  problem.plant.b = num2cell(b, 2);
  if model.Ts > 0
    problem.plant.samplePeriod = model.Ts;
  end
  problem = withNames(problem, 'stateNames', model.StateName);
  problem = withNames(problem, 'inputNames', model.InputName);
end

function problem = withNames(problem, key, names)
  if ~any(cellfun(@isempty, names)) && numel(unique(names)) == numel(names)
    problem.(key) = names;
  end
end

function section = withKey(section, path, value)
  % A key replaces one that is spelt in another way, and a struct adds to its section.
  known = fieldnames(section);
  same = known(strcmp(folded(known), folded(path{1})));
  name = path{1};
  inner = struct();
  if ~isempty(same)
    name = same{1};
    inner = section.(name);
  end
  if numel(path) > 1
    value = withKey(inner, path(2:end), value);
  elseif isstruct(value) && isscalar(value) && isstruct(inner) && isscalar(inner)
    for field = fieldnames(value)'
      inner = withKey(inner, field, value.(field{1}));
    end
    value = inner;
  end
  section.(name) = value;
end

function key = folded(key)
  key = lower(strrep(key, '_', ''));
end

function text = json(value)
  % jsonencode would round the numbers, and write null for infinity.
  if isa(value, 'string')
    value = convertStringsToChars(value);
  end
  if ischar(value)
    text = jsonencode(value);
  elseif iscell(value)
    text = ['[' strjoin(cellfun(@json, value(:)', 'UniformOutput', false), ', ') ']'];
  elseif isstruct(value) && isscalar(value)
    entries = cellfun(@(key) [json(key) ': ' json(value.(key))], fieldnames(value)', ...
                      'UniformOutput', false);
    text = ['{' strjoin(entries, ', ') '}'];
  elseif isstruct(value)
    text = json(num2cell(value));
  elseif ~(isnumeric(value) || islogical(value)) || ~isreal(value) || ~ismatrix(value)
    error('handsoff:usage', 'A value must be a real matrix, text, a cell array or a struct.');
  elseif isempty(value)
    text = '[]';
  elseif islogical(value) && isscalar(value)
    text = jsonencode(value);
  elseif size(value, 1) > 1
    text = json(num2cell(value, 2));
  else
    text = regexprep(sprintf('%.17g, ', full(double(value))), {', $', '(-?Inf|NaN)'}, {'', '"$1"'});
    if ~isscalar(value)
      text = ['[' text ']'];
    end
  end
end

function results = runCommand(command, problem, flags)
  folder = tempname();
  mkdir(folder);
  problemFile = fullfile(folder, 'problem.json');
  errorFile = fullfile(folder, 'errors.txt');
  cleanup = onCleanup(@() removeFolder(folder, {problemFile, errorFile}));
  text = unicode2native(json(problem), 'UTF-8');
  file = fopen(problemFile, 'w');
  fwrite(file, text);
  fclose(file);

  words = cellfun(@quoted, [{launcher(), command, problemFile, '--json'}, flags(:)'], ...
                  'UniformOutput', false);
  [status, output] = system([strjoin(words, ' ') ' 2>' quoted(errorFile)]);
  messages = strtrim(strrep(strrep(fileread(errorFile), [problemFile ':1: '], ''), ...
                            [problemFile ': '], ''));
  lines = regexp(output, '^\{[^\r\n]*', 'match', 'lineanchors');
  if status > 1 || isempty(lines)
    error('handsoff:failed', '%s', ['handsoff: ' messages]);
  end
  if ~isempty(messages)
    warning('handsoff:message', '%s', messages);
  end
  results = cellfun(@jsondecode, regexprep(lines, '"(-?Infinity|NaN)"', '$1'), ...
                    'UniformOutput', false);
  if status == 1
    warning('handsoff:noPlan', 'handsoff found no plan; the result says why.');
  end
end

function path = launcher()
  % In the archive, in a checkout, or else on the PATH.
  name = 'handsoff';
  if ispc()
    name = 'handsoff.cmd';
  end
  home = fileparts(fileparts(mfilename('fullpath')));
  paths = {fullfile(home, 'bin', name), fullfile(home, name)};
  paths = [paths(cellfun(@isfile, paths)), {name}];
  path = paths{1};
end

function word = quoted(word)
  if isnumeric(word)
    word = regexprep(sprintf('%.17g,', word), ',$', '');
  end
  word = char(word);
  if ~ispc()
    word = ['''' strrep(word, '''', '''\''''') ''''];
  elseif any(word == '"' | word == '%')
    error('handsoff:usage', 'Windows cannot pass on %s, which has " or %%.', word);
  else
    word = ['"' word '"'];
  end
end

function removeFolder(folder, files)
  cellfun(@delete, files(cellfun(@isfile, files)));
  rmdir(folder);
end
