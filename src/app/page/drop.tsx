import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { UPLOAD_ENDINGS, type Upload } from "../messages.ts";
import { Faults } from "./parts.tsx";
import { post, Refused, useAction } from "./server.ts";
import { useApp } from "./state.ts";

interface DropProps {
  label: string;
  hint: string;
  upload?: Upload;
  onChange(upload: Upload | undefined): void;
}

/** A place to drop a table, which is also a button that chooses one. */
export function Drop({ label, hint, upload, onChange }: DropProps): JSX.Element {
  const { mostBytes } = useApp().overview;
  const [isOver, setOver] = useState(false);
  const { run, faults, isBusy } = useAction();
  const take = (file: File | undefined): unknown =>
    file &&
    run(async () => {
      if (file.size > mostBytes)
        throw new Refused([
          { text: `${file.name} is over the limit of ${mostBytes / 2 ** 20} MB. Give a smaller file.` },
        ]);
      onChange({ ...(await post<{ path: string }>("upload", file, { name: file.name })), tables: {} });
    });
  const hover =
    (over: boolean) =>
    (event: DragEvent): void => {
      event.preventDefault();
      setOver(over);
    };
  const drop = (event: DragEvent): void => {
    hover(false)(event);
    take(event.dataTransfer?.files[0]);
  };
  return (
    <div class="drop-place">
      <label
        class={`drop${isOver ? " over" : ""}${upload ? " filled" : ""}`}
        onDragOver={hover(true)}
        onDragLeave={hover(false)}
        onDrop={drop}
      >
        <input
          type="file"
          aria-label={label}
          accept={UPLOAD_ENDINGS.join()}
          onChange={({ currentTarget }) => {
            take(currentTarget.files?.[0]);
            currentTarget.value = "";
          }}
        />
        <b>{label}</b>
        <span>{isBusy ? "Copying…" : upload ? upload.path.split("/").at(-1) : hint}</span>
        <span class="link">{upload ? "Drop another, or choose one" : "Drop a CSV or Excel file, or choose one"}</span>
      </label>
      {upload && (
        <button type="button" class="quiet remove" aria-label={`Remove: ${label}`} onClick={() => onChange(undefined)}>
          Remove
        </button>
      )}
      <Faults faults={faults} />
    </div>
  );
}
