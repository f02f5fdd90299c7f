//! A modal question. It is open for as long as it is drawn.

use language::t;
use web_sys::HtmlDialogElement;
use yew::prelude::*;

#[derive(PartialEq, Properties)]
pub(crate) struct Props {
    pub(crate) title: &'static str,
    pub(crate) on_close: Callback<Event>,
    #[prop_or_default]
    pub(crate) wide: bool,
    pub(crate) children: Html,
}

#[component]
pub(crate) fn Dialog(props: &Props) -> Html {
    let node = use_node_ref();
    use_effect_with(node.clone(), |node| {
        let dialog = node.cast::<HtmlDialogElement>().filter(|dialog| dialog.show_modal().is_ok());
        // Closing gives the focus back to where it was.
        move || dialog.iter().for_each(HtmlDialogElement::close)
    });
    html! {
        <dialog ref={node} class={props.wide.then_some("wide")} aria-label={t(props.title)} oncancel={&props.on_close}>
            <h2>{t(props.title)}</h2>
            {props.children.clone()}
        </dialog>
    }
}

#[derive(PartialEq, Properties)]
pub(crate) struct ConfirmProps {
    pub(crate) title: &'static str,
    /// On the button that says yes.
    pub(crate) action: &'static str,
    /// It acts on something real.
    #[prop_or_default]
    pub(crate) danger: bool,
    pub(crate) on_yes: Callback<()>,
    /// It is called for a yes too.
    pub(crate) on_close: Callback<()>,
    pub(crate) children: Html,
}

#[component]
pub(crate) fn Confirm(props: &ConfirmProps) -> Html {
    let on_yes = props.on_yes.clone();
    html! {
        <Dialog title={props.title} on_close={props.on_close.reform(drop)}>
            {props.children.clone()}
            <div class="buttons">
                <button onclick={props.on_close.reform(drop)}>{t("Cancel")}</button>
                <button class={if props.danger { "danger" } else { "primary" }} onclick={props.on_close.reform(move |_| on_yes.emit(()))}>{t(props.action)}</button>
            </div>
        </Dialog>
    }
}
